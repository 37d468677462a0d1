import { html } from '../../vendor/preact.js';
import { change } from '../api/client.js';
import { t } from '../language/translate.js';
import { useList } from '../state/loading.js';
import { currentSpace } from '../state/route.js';
import { Failure, Section } from '../ui/messages.js';
import { toastFailure } from '../ui/toasts.js';

/** @param {string} [name] Without one, all. */
const reset = (name) => change('DELETE', 'api/scenarios', { query: { name } }).catch(toastFailure);

/** @param {Scenario} scenario */
const row = ({ name, key, state }) => html`<tr>
  <td><strong>${name}</strong></td>
  <td>${key === undefined ? html`<span class="faint">–</span>` : html`<code>${key}</code>`}</td>
  <td class="grow"><code class="chip">${state}</code></td>
  <td class="actions"><button class="quiet" onClick=${() => reset(name)}>${t('Reset')}</button></td>
</tr>`;

export function Scenarios() {
  /** @type {Loaded<Page<Scenario>>} */
  const { data, error } = useList('api/scenarios', 500);
  return html`<${Failure} error=${error} />
    ${
      data &&
      data.total > 0 &&
      html`<${Section} title=${t('Scenarios in {0}', currentSpace())} aside=${html`<button class="end"
        onClick=${() => reset()}>${t('Reset all')}</button>`}>
      <div class="card"><table class="table">
        <thead><tr><th>${t('Name')}</th><th>${t('Key')}</th><th>${t('State')}</th><th></th></tr></thead>
        <tbody>${data.items.map(row)}</tbody>
      </table></div>
      ${data.next && html`<p class="hint">${t('The first {0} of {1} are listed.', data.items.length, data.total)}</p>`}
    <//>`
    }`;
}
