import { html, useState } from '../../vendor/preact.js';
import { targetOf } from '../api/client.js';
import { isScalar, leavesOf } from '../api/json.js';
import { t } from '../language/translate.js';
import { isLasting } from '../rules/drafts.js';
import { toYaml } from '../rules/yaml.js';
import { Code } from '../ui/Code.js';
import { Dialog } from '../ui/Dialog.js';
import { download } from '../ui/download.js';

const maxExpected = 8;

/** The first plain values of a reply that should be the same next time. @param {Reply} reply */
function expectationsOf({ status, error, body }) {
  /** @param {[string, Data]} leaf */
  const isExpected = ([path, value]) =>
    value != null && isScalar(value) && /^[\w.]+$/.test(path) && /^[^{]{0,80}$/.test(String(value)) && isLasting(path, value);
  const leaves = error ? leavesOf({ type: error.type, code: error.code, message: error.message }, 'error') : leavesOf(body, 'body');
  const count = Array.isArray(body) ? { body: { length: body.length } } : {};
  return { status, ...count, ...Object.fromEntries(leaves.filter(isExpected).slice(0, maxExpected)) };
}

/** A suite of one case that makes the call again. @param {TryRequest} call @param {Reply} reply */
function suiteOf({ headers, upstream, ...call }, reply) {
  const step = { ...call, headers: Object.keys(headers ?? {}).length > 0 ? headers : undefined, upstream, expect: expectationsOf(reply) };
  return toYaml({ cases: [{ name: targetOf(call).target, steps: [step] }] });
}

/** @param {{ call: TryRequest, answer: Answer }} props */
export function SaveAsTest({ call, answer }) {
  const [isOpen, setOpen] = useState(false);
  if (!answer.reply || answer.error) {
    return null;
  }

  const name = `${targetOf(call).target.split('?')[0].match(/\w+/g)?.at(-1)}.suite.yaml`;
  const text = isOpen ? suiteOf(call, answer.reply) : '';
  const save = async () => download(name, new Blob([text], { type: 'application/yaml' }));
  return html`<button onClick=${() => setOpen(true)}>${t('Save as test')}</button>
    ${
      isOpen &&
      html`<${Dialog} title=${t('Save as test')} verb=${t('Download')} action=${save} onClose=${() => setOpen(false)}>
        <p>${t('This suite makes the call again and checks its reply. Run it with: {0}', `mockserver test ${name}`)}</p>
        <${Code} text=${text} />
      <//>`
    }`;
}
