import { html, useState } from '../../vendor/preact.js';
import { request } from '../api/client.js';
import { t } from '../language/translate.js';
import { serviceKey } from '../services/links.js';
import { useAction, usePages } from '../state/loading.js';
import { route } from '../state/route.js';
import { SearchBox, TextField } from '../ui/controls.js';
import { download } from '../ui/download.js';
import { Icon } from '../ui/Icon.js';
import { ProtocolTag } from '../ui/labels.js';
import { Empty, Failure, Section } from '../ui/messages.js';
import { toastFailure } from '../ui/toasts.js';
import { exportHtml } from './exportHtml.js';

/** Fetched, not linked, so that the token is sent. @param {{ path: string, name: string, text: string }} props */
function Download({ path, name, text }) {
  const fetchFile = async () => download(name, await (await request('GET', path)).blob());
  return html`<tr>
    <td class="grow">${text}</td>
    <td class="actions"><button onClick=${() => fetchFile().catch(toastFailure)}><${Icon} name="download" />${name}</button></td>
  </tr>`;
}

export function SharePage() {
  const { page, error, more } = usePages('api/services', { q: route().query.q, brief: 'true', methods: 0 }, 200);
  const [picked, setPicked] = useState(/** @type {Map<string, Service> | undefined} */ (undefined));
  const [title, setTitle] = useState('');
  const exporting = useAction();

  /** @type {Service[]} */
  const listed = page?.items ?? [];
  // Until the user picks, all that is listed is chosen. After that, the choice outlasts a new search.
  const chosen = picked ?? new Map(listed.map((service) => [serviceKey(service), service]));
  const isChosen = (/** @type {Service} */ service) => chosen.has(serviceKey(service));

  /** @param {Service[]} services */
  function toggle(services) {
    const next = new Map(chosen);
    const removes = services.every(isChosen);
    for (const service of services) {
      if (removes) {
        next.delete(serviceKey(service));
      } else {
        next.set(serviceKey(service), service);
      }
    }
    setPicked(next);
  }

  const heading = title.trim() || t('API reference');
  const save = () => exporting.run(async () => download(`${heading}.html`, await exportHtml(heading, [...chosen.values()])));
  return html`<div class="detail-pane"><div class="sheet centred">
    <div>
      <h1>${t('Share')}</h1>
      <p class="lead">${t('Export services as one HTML file that opens anywhere, with no server. Print it for a PDF.')}</p>
    </div>
    <${Failure} error=${error} />
    <div class="card">
      <div class="toolbar">
        <label class="inline grow">
          <input type="checkbox" checked=${listed.length > 0 && listed.every(isChosen)}
            indeterminate=${listed.some(isChosen) && !listed.every(isChosen)}
            onChange=${() => toggle(listed)} />${t('Select all')}
        </label>
        <${SearchBox} label=${t('Search services')} />
      </div>
      <div class="picks">
        ${page?.total === 0 && html`<${Empty} icon="search" title=${page.isFiltered ? t('Nothing matches') : t('No services yet')} />`}
        ${listed.map(
          (service) => html`<label key=${serviceKey(service)}>
            <input type="checkbox" checked=${isChosen(service)} onChange=${() => toggle([service])} />
            <code class="clip grow">${service.name}</code>
            <span class="faint">${!page?.isFiltered && t('{0} method|{0} methods', service.methodCount)}</span>
            <${ProtocolTag} protocol=${service.protocol} />
          </label>`,
        )}
        ${page?.next && html`<button class="quiet" onClick=${more}>${t('Show more')}</button>`}
      </div>
      <div class="toolbar bottom">
        <${TextField} label=${t('Title')} placeholder=${t('API reference')} value=${title} onInput=${setTitle} />
        <button class="primary" disabled=${chosen.size === 0} aria-busy=${exporting.isBusy} onClick=${save}>
          <${Icon} name="download" />${t('Export {0} service|Export {0} services', chosen.size)}
        </button>
      </div>
    </div>
    <${Failure} error=${exporting.error} />
    <${Section} title=${t('For other tools')}>
      <div class="card"><table class="table"><tbody>
        <${Download} path="dubbo/openapi/openapi.json" name="openapi.json"
          text=${t('The Dubbo and gRPC services as OpenAPI, for Postman or Apifox')} />
        <${Download} path="api/export" name="mockserver-export.zip"
          text=${t("This space's uploaded rules and the uploaded contracts, as a rules folder")} />
      </tbody></table></div>
    <//>
  </div></div>`;
}
