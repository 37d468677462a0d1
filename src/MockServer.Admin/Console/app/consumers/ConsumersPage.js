import { html } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { ConnectLines } from '../services/ConnectLines.js';
import { useList, useRounds } from '../state/loading.js';
import { linkTo } from '../state/route.js';
import { session } from '../state/session.js';
import { Empty, Failure, Section } from '../ui/messages.js';
import { MissingConfigs } from './MissingConfigs.js';

/** @param {{ names: string[], link: (name: string) => string }} props */
const Names = ({ names, link }) =>
  names.length > 0 ? names.map((name) => html`<p><a href=${link(name)}><code>${name}</code></a></p>`) : html`<span class="faint">–</span>`;

/** A subscription may carry a group and a version around its interface. @param {string} name */
const interfaceIn = (name) => /[\w$]+(\.[\w$]+)*\.[A-Z][\w$]*/.exec(name)?.[0] ?? name;

/** @param {Consumer} consumer */
const row = (consumer) => html`<tr>
  <td>${consumer.application ? html`<strong>${consumer.application}</strong>` : html`<span class="faint">${t('Unnamed')}</span>`}</td>
  <td>${consumer.connections.map(({ protocol, address }) => html`<p><code>${address}</code> <span class="tag">${protocol}</span></p>`)}</td>
  <td><${Names} names=${consumer.subscriptions} link=${(/** @type {string} */ name) => linkTo('services', { service: interfaceIn(name) })} /></td>
  <td><${Names} names=${consumer.called} link=${(/** @type {string} */ name) => linkTo('calls', { q: interfaceIn(name) })} /></td>
</tr>`;

function Consumers() {
  const round = useRounds(2000);
  /** @type {Loaded<Page<Consumer>>} */
  const { data, error } = useList('api/consumers', 1000, [round]);
  return html`<${Failure} error=${error} />
    <${MissingConfigs} round=${round} />
    ${
      data?.total === 0 &&
      html`
      <div class="card"><${Empty} icon="plug" title=${t('No application is connected')} /></div>
      <${Section} title=${t('Point your application here')}><${ConnectLines} /><//>`
    }
    ${
      data &&
      data.total > 0 &&
      html`<div class="card"><table class="table top">
      <thead><tr><th>${t('Application')}</th><th>${t('Connections')}</th><th>${t('Subscribes to')}</th><th>${t('Has called')}</th></tr></thead>
      <tbody>${data.items.map(row)}</tbody>
    </table></div>`
    }`;
}

const Forbidden = () => html`<div class="card"><${Empty} icon="lock" title=${t("Only the server's token may see the consumers")} /></div>`;

export const ConsumersPage = () => html`<div class="detail-pane"><div class="sheet centred wide">
  <div><h1>${t('Consumers')}</h1><p class="lead">${t('Applications that are connected over Dubbo or gRPC, or to a registry, now.')}</p></div>
  <${session.server?.tokenSpace ? Forbidden : Consumers} />
</div></div>`;
