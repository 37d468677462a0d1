import { html } from '../../vendor/preact.js';
import { change } from '../api/client.js';
import { reason } from '../language/reasons.js';
import { t } from '../language/translate.js';
import { useList } from '../state/loading.js';
import { session } from '../state/session.js';
import { IconButton } from '../ui/controls.js';
import { confirmFirst } from '../ui/Dialog.js';
import { describeProblem, Failure, Section } from '../ui/messages.js';
import { ConnectLines } from './ConnectLines.js';
import { GapList } from './GapList.js';
import { DropZone } from './upload.js';

function Troubles() {
  const parts = Object.entries(session.health?.parts ?? {}).filter(([, part]) => part.status !== 'ok');
  return (
    parts.length > 0 &&
    html`<div class="notice warn">
    <strong>${t('Needs attention')}</strong>
    ${parts.flatMap(([name, part]) => (part.errors ?? [part.detail]).map((text) => html`<p>${name}: ${reason(text)}</p>`))}
  </div>`
  );
}

/** @param {{ contract: Contract }} props */
function ContractRow({ contract }) {
  const { name, warnings } = contract;
  const remove = () =>
    confirmFirst({
      title: t('Delete {0}?', name),
      detail: t('Its services lose their types and generated replies, in every space. Rules are kept.'),
      verb: t('Delete'),
      action: () => change('DELETE', 'api/contracts', { query: { name } }),
    });
  const source = { upload: t('Uploaded'), file: t('Rules folder'), provider: t('Real provider') }[contract.source];
  return html`<tr>
    <td class="grow">
      <strong>${name}</strong>
      ${
        warnings.length > 0 &&
        html`<details>
        <summary>${t('{0} warning|{0} warnings', warnings.length)}</summary>
        ${warnings.map((warning) => html`<p class="hint">${describeProblem(warning)}</p>`)}
      </details>`
      }
    </td>
    <td>${t('{0} service|{0} services', contract.services.length)}</td>
    <td>${t('{0} type|{0} types', contract.types)}</td>
    <td class="faint">${source}</td>
    <td class="actions">
      ${
        contract.source === 'upload' &&
        !session.server?.tokenSpace &&
        html`<${IconButton} icon="trash" label=${t('Delete {0}', name)}
        onClick=${remove} />`
      }
    </td>
  </tr>`;
}

function Contracts() {
  /** @type {Loaded<Page<Contract>>} */
  const { data, error } = useList('api/contracts', 1000);
  return html`<${Failure} error=${error} />
    ${
      data &&
      data.total > 0 &&
      html`<div class="card"><table class="table"><tbody>
      ${data.items.map((contract) => html`<${ContractRow} contract=${contract} />`)}
    </tbody></table></div>`
    }`;
}

const Footer = () => html`<p class="hint">MockServer ${session.server?.version} · <a href="openapi.json">${t('Management API')}</a></p>`;

/** @param {{ services: Service[] }} props */
export const Overview = ({ services }) => html`<div class="sheet centred">
  <div>
    <h1>${t('Overview')}</h1>
    <p class="lead">${t('Choose a method to read it and try it. Calls that no rule answers get data generated from these contracts.')}</p>
  </div>
  <${Troubles} />
  <${Section} title=${t('Contracts')}><${Contracts} /><${DropZone} /><//>
  <${Section} title=${t('Point your application here')}><${ConnectLines} /><//>
  <${GapList} services=${services} />
  <${Footer} />
</div>`;

export const Welcome = () => html`<div class="detail-pane"><div class="sheet centred welcome">
  <div>
    <h1>${t('Mock a service in two steps')}</h1>
    <p class="lead">${t('Every call gets a realistic, correctly typed reply. Your code does not change.')}</p>
  </div>
  <${Troubles} />
  <${Section} title=${`1. ${t('Add the API that you call')}`}><${DropZone} /><${Contracts} /><//>
  <${Section} title=${`2. ${t('Point your application here')}`}><${ConnectLines} /><//>
  <${Footer} />
</div></div>`;
