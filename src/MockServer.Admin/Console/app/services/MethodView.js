import { html } from '../../vendor/preact.js';
import { Intent } from '../entities/Intent.js';
import { t } from '../language/translate.js';
import { FieldTree } from '../reference/FieldTree.js';
import { FieldNotes, Signature } from '../reference/parts.js';
import { fieldsOf, parametersOf, typeName } from '../reference/schemas.js';
import { startRule } from '../rules/drafts.js';
import { linkTo, linkWith } from '../state/route.js';
import { TryPanel } from '../try/TryPanel.js';
import { Code } from '../ui/Code.js';
import { CopyLink } from '../ui/controls.js';
import { Gaps } from '../ui/Findings.js';
import { Icon } from '../ui/Icon.js';
import { ProtocolTag, Target } from '../ui/labels.js';
import { Section } from '../ui/messages.js';
import { serviceQuery } from './links.js';

/** @param {{ service: Service, method: Method }} props */
function Reference({ service, method }) {
  const { result, example } = method;
  const parameters = parametersOf(service, method);
  const fields = fieldsOf(service, result?.schema ?? {});
  return html`
    ${result && service.protocol !== 'http' && html`<${Signature} service=${service} method=${method} />`}
    ${method.description && html`<p class="prose">${method.description}</p>`}
    <${Intent} entity=${method.entity} />
    <${Gaps} gaps=${method.gaps} />
    ${!result && html`<p class="notice">${t('Only rules know this method. Add its jar, OpenAPI or .proto file to see its types.')}</p>`}
    ${
      result &&
      html`
      <${Section} title=${t('Parameters')}>
        ${parameters.length > 0 ? html`<${FieldTree} service=${service} fields=${parameters} startsOpen />` : html`<p class="faint">${t('None')}</p>`}
      <//>
      <${Section} title=${t('Returns')} aside=${html`<code class="type" title=${result.type}>${typeName(service, result)}</code>`}>
        ${fields.length > 0 && html`<${FieldTree} service=${service} fields=${fields} />`}
        ${fields.length === 0 && html`<div><${FieldNotes} service=${service} schema=${result.schema} /></div>`}
      <//>`
    }
    ${example?.reply != null && html`<${Section} title=${t('Example reply')}><${Code} value=${example.reply} /><//>`}`;
}

/** @param {{ service: Service, method: Method }} props */
export function MethodView({ service, method }) {
  const call = method.example?.call ?? { [service.protocol]: method.target };
  const rulesLink = linkTo('rules', { q: method.target.split('{')[0] });
  return html`
    <header class="heading">
      <div>
        <p class="crumbs">
          <${ProtocolTag} protocol=${service.protocol} /><a href=${linkWith(serviceQuery(service))}><code>${service.name}</code></a>
        </p>
        <h1>${service.protocol === 'http' ? html`<${Target} kind="http" target=${method.target} />` : method.name}</h1>
      </div>
      ${method.rules > 0 && html`<a class="button" href=${rulesLink}>${t('{0} rule|{0} rules', method.rules)}</a>`}
      <button onClick=${() => startRule(call, undefined, method.target)}><${Icon} name="plus" />${t('New rule')}</button>
      <${CopyLink} />
    </header>
    <div class="columns">
      <div class="sheet" role="region" aria-label=${t('Types')} tabindex="0"><${Reference} service=${service} method=${method} /></div>
      <div class="sheet tinted"><${TryPanel} call=${call} service=${service} method=${method} /></div>
    </div>`;
}
