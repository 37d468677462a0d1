import { html } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { Signature } from '../reference/parts.js';
import { linkTo, linkWith } from '../state/route.js';
import { CopyLink } from '../ui/controls.js';
import { ProtocolTag, Target } from '../ui/labels.js';
import { Section } from '../ui/messages.js';
import { methodQuery, methodsByTag, shortName } from './links.js';

/** @param {{ service: Service, tag: string, methods: Method[] }} props */
const MethodList = ({ service, tag, methods }) => html`
  ${tag && html`<h3>${tag}</h3>`}
  <div class="card method-list">
    ${methods.map(
      (method) => html`<a href=${linkWith(methodQuery(service, method))}>
        ${service.protocol === 'http' && html`<${Target} kind="http" target=${method.target} />`}
        ${service.protocol !== 'http' && html`<${Signature} service=${service} method=${method} />`}
        <span class="clip faint">${method.description}</span>
        ${method.gaps && html`<span class="tag warn">${t('Gap')}</span>`}
        ${method.rules > 0 && html`<span class="count">${t('{0} rule|{0} rules', method.rules)}</span>`}
      </a>`,
    )}
  </div>`;

/** @param {{ service: Service }} props */
export const ServiceView = ({ service }) => html`
  <header class="heading">
    <div>
      <p class="crumbs">
        <${ProtocolTag} protocol=${service.protocol} /><code>${service.name}</code>
        ${service.contract && service.contract !== service.name && html`<span class="chip">${service.contract}</span>`}
      </p>
      <h1>${shortName(service)}</h1>
    </div>
    <a class="button" href=${linkTo('share', { q: service.name })}>${t('Share')}</a>
    <${CopyLink} />
  </header>
  <div class="sheet wide">
    ${service.description && !service.title && html`<p class="prose">${service.description}</p>`}
    <${Section} title=${t('{0} method|{0} methods', service.methodCount)}>
      ${methodsByTag(service).map((group) => html`<${MethodList} service=${service} ...${group} />`)}
      ${
        service.methodCount > service.methods.length &&
        html`<p class="hint">${t('The first {0} are listed. Search for the others.', service.methods.length)}</p>`
      }
    <//>
  </div>`;
