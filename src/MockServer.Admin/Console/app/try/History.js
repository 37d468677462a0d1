// The calls that were tried. They may hold credentials, so they are not stored, and a reload forgets them.
import { html } from '../../vendor/preact.js';
import { targetOf } from '../api/client.js';
import { inline } from '../api/json.js';
import { t } from '../language/translate.js';
import { OutcomeTag, Target } from '../ui/labels.js';

/** @typedef {{ sent: TryRequest, answer: Answer, place: string }} Tried `place` is the method whose page it was tried on, if any. */

const maxKept = 50;

/** @type {Tried[]} */
let history = [];

/** @param {Tried} tried */
export function remember(tried) {
  history = [tried, ...history].slice(0, maxKept);
}

/** @param {TryRequest} call */
const excerptOf = (call) => inline(call.args ?? call.body ?? '').slice(0, 200);

/** @param {{ place: string, onChoose: (tried: Tried) => void }} props With no place, all calls are listed. */
export function History({ place, onChoose }) {
  const shown = history.filter((tried) => !place || tried.place === place);
  const line = (/** @type {Tried} */ tried) => html`<button type="button" class="quiet" onClick=${() => onChoose(tried)}>
    <span class="clip grow"><${Target} ...${targetOf(tried.sent)} /> <code>${excerptOf(tried.sent)}</code></span>
    <${OutcomeTag} outcome=${tried.answer.outcome} />
  </button>`;
  return (
    shown.length > 0 && html`<details><summary>${t('History ({0})', shown.length)}</summary><div class="history">${shown.map(line)}</div></details>`
  );
}
