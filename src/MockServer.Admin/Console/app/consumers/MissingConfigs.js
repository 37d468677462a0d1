import { html } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { useList } from '../state/loading.js';
import { Section } from '../ui/messages.js';

/** @param {MissingConfig} config */
const row = (config) => html`<tr>
  <td><code>${config.dataId}</code></td>
  <td>${config.group}</td>
  <td>${config.namespace}</td>
  <td>${config.file ? html`<code>${config.file}</code>` : html`<span class="faint">${t('No file can have this name')}</span>`}</td>
</tr>`;

/** Shows nothing while every config is there. @param {{ round: number }} props */
export function MissingConfigs({ round }) {
  /** @type {Loaded<Page<MissingConfig>>} */
  const { data } = useList('api/configs/missing', 1000, [round]);
  if (!data || data.total === 0) {
    return null;
  }
  return html`<${Section} title=${t('Missing configs')}>
    <p class="hint">${t('An application asked Nacos for these, and there are none. Create the file of each that it needs.')}</p>
    <div class="card"><table class="table top">
      <thead><tr><th>Data ID</th><th>${t('Group')}</th><th>${t('Namespace')}</th><th>${t('File to create')}</th></tr></thead>
      <tbody>${data.items.map(row)}</tbody>
    </table></div>
  <//>`;
}
