import { html } from '../../vendor/preact.js';
import { get } from '../api/client.js';
import { t } from '../language/translate.js';
import { useLoad, usePages } from '../state/loading.js';
import { route } from '../state/route.js';
import { IconButton, SearchBox } from '../ui/controls.js';
import { Empty, Failure } from '../ui/messages.js';
import { MethodView } from './MethodView.js';
import { Overview, Welcome } from './Overview.js';
import { ServiceTree } from './ServiceTree.js';
import { ServiceView } from './ServiceView.js';
import { chooseFiles } from './upload.js';

/** @param {{ name?: string, protocol?: string, target?: string, types?: string }} props */
function Selection({ name, protocol, target, types }) {
  const query = { name, target, brief: target ? undefined : 'true' };
  const { data, error } = useLoad((signal) => /** @type {Promise<Page<Service>>} */ (get('api/services', query, signal)), []);
  const service = data?.items.find((found) => !protocol || found.protocol === protocol);
  if (!service) {
    return data
      ? html`<${Empty} icon="search" title=${t('No contract or rule describes this')}><p><code>${target ?? name}</code></p><//>`
      : html`<div class="sheet"><${Failure} error=${error} /></div>`;
  }

  const method = service.methods.find((overload) => (overload.parameterTypes?.join() ?? '') === (types ?? '')) ?? service.methods[0];
  return target ? html`<${MethodView} service=${service} method=${method} />` : html`<${ServiceView} service=${service} />`;
}

export function ServicesPage() {
  const { q, service, protocol, target, types } = route().query;
  const { page, error, more } = usePages('api/services', { q, brief: 'true', methods: q ? 100 : 300 }, 100);
  const isChosen = Boolean(service || target);
  if (!page) {
    return html`<div class="sheet"><${Failure} error=${error} /></div>`;
  }
  if (page.total === 0 && !page.isFiltered && !isChosen) {
    return html`<${Welcome} />`;
  }

  return html`<div class="split narrow-list">
    <aside class="list-pane">
      <div class="toolbar">
        <${SearchBox} label=${t('Search methods')} />
        <${IconButton} icon="upload" label=${t('Add files')} onClick=${chooseFiles} />
      </div>
      <${Failure} error=${error} />
      ${page.total > 0 && html`<${ServiceTree} services=${page.items} onEnd=${more} />`}
      ${page.total === 0 && html`<${Empty} icon="search" title=${t('Nothing matches')} />`}
      <footer>${t('{0} service|{0} services', page.total)}</footer>
    </aside>
    <div class="detail-pane" key=${[service, protocol, target, types].join(' ')}>
      ${isChosen && html`<${Selection} name=${service} protocol=${protocol} target=${target} types=${types} />`}
      ${!isChosen && html`<${Overview} services=${page.items} />`}
    </div>
  </div>`;
}
