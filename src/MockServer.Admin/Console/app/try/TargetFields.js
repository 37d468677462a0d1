import { html } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { Select, withValue } from '../ui/controls.js';
import { sampleTargets } from '../ui/labels.js';

const verbs = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];
const verbAndPath = /^\s*([A-Za-z]+) (.*)$/s;

/**
 * For HTTP a verb and a path, which also takes both pasted together.
 * @param {{ kind: Kind, target: string, onInput: (target: string) => void }} props
 */
export function TargetFields({ kind, target, onInput }) {
  if (kind !== 'http') {
    return html`<input class="mono grow" required aria-label=${t('Target')} placeholder=${sampleTargets[kind]} spellcheck=${false}
      value=${target} onInput=${withValue(onInput)} />`;
  }

  const [, given = 'GET', path = target] = verbAndPath.exec(target) ?? [];
  const verb = given.toUpperCase();
  return html`
    <${Select} label=${t('Verb')} value=${verb} options=${[...new Set([...verbs, verb])].map((one) => [one, one])}
      onChange=${(/** @type {string} */ chosen) => onInput(`${chosen} ${path}`)} />
    <input class="mono grow" required aria-label=${t('Target')} placeholder="/users/7?full=true" spellcheck=${false}
      value=${path} onInput=${withValue((typed) => onInput(verbAndPath.test(typed) ? typed : `${verb} ${typed}`))} />`;
}
