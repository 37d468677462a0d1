// The exported document. It has no script, so each type is listed once, after the services, and linked.
import { html } from '../../vendor/preact.js';
import { formatJson, isScalar } from '../api/json.js';
import { language, t } from '../language/translate.js';
import { FieldName, FieldNotes, Signature } from '../reference/parts.js';
import { elementOf, fieldsOf, keyOf, parametersOf, typeName } from '../reference/schemas.js';
import { shortName } from '../services/links.js';
import { coloured } from '../ui/Code.js';
import { ProtocolTag, Target } from '../ui/labels.js';

const maxExampleLines = 60;
// A longer table may break across pages, so that it leaves no page half empty.
const maxFieldsOnOnePage = 14;

/** Protobuf's own types need no description. @param {string} key */
const isListed = (key) => !key.startsWith('google.protobuf.');

/** @param {Service} service @param {string} key */
const typeAnchor = (service, key) => `${service.protocol}-${key}`;

/** @param {{ service: Service, typed: { schema?: Fields, type?: string } }} props */
function TypeLink({ service, typed }) {
  const key = keyOf(elementOf(typed.schema ?? {}));
  const name = html`<code class="type">${typeName(service, typed)}</code>`;
  return key && isListed(key) ? html`<a href="#${typeAnchor(service, key)}">${name}</a>` : name;
}

/** @param {{ service: Service, fields: import('../reference/schemas.js').Field[] }} props */
const FieldTable = ({ service, fields }) => html`<table class="fields"><tbody>
  ${fields.map(
    (field) => html`<tr>
      <td class="name"><${FieldName} field=${field} /></td>
      <td><${TypeLink} service=${service} typed=${field} /></td>
      <td class="notes"><${FieldNotes} service=${service} schema=${field.schema} /></td>
    </tr>`,
  )}
</tbody></table>`;

/** One object is enough to show what a list holds. @param {Data} value @returns {Data} */
function shortened(value) {
  if (Array.isArray(value)) {
    return value.every(isScalar) ? value : [shortened(value[0])];
  }
  return isScalar(value) ? value : Object.fromEntries(Object.entries(value).map(([name, item]) => [name, shortened(item)]));
}

/** @param {{ title: string, value: Data }} props */
function Example({ title, value }) {
  const lines = formatJson(value, 85).split('\n');
  return html`<h4>${title}</h4><pre>${coloured(lines.slice(0, maxExampleLines).join('\n'))}${lines.length > maxExampleLines && '\n…'}</pre>`;
}

/** @param {{ service: Service, method: Method, anchor: string }} props */
function MethodPart({ service, method, anchor }) {
  const { call, reply } = method.example ?? {};
  const sent = call?.args?.length ? call.args.map(shortened) : shortened(call?.body);
  const parameters = parametersOf(service, method);
  return html`<article id=${anchor}>
    <div class="together">
      <h3>${service.protocol === 'http' ? html`<${Target} kind="http" target=${method.target} />` : method.name}</h3>
      ${service.protocol !== 'http' && html`<${Signature} service=${service} method=${method} />`}
      ${method.description && html`<p class="prose">${method.description}</p>`}
      ${parameters.length > 0 && html`<h4>${t('Parameters')}</h4><${FieldTable} service=${service} fields=${parameters} />`}
      ${method.result && html`<h4>${t('Returns')} <${TypeLink} service=${service} typed=${method.result} /></h4>`}
    </div>
    ${sent != null && html`<${Example} title=${t('Example request')} value=${sent} />`}
    ${reply != null && html`<${Example} title=${t('Example reply')} value=${shortened(reply)} />`}
  </article>`;
}

/** @param {{ service: Service, name: string }} props */
function TypePart({ service, name }) {
  const schema = { $ref: `#/schemas/${name}` };
  const fields = fieldsOf(service, schema);
  const title = service.schemas?.[name].title ?? name;
  return html`<article class=${fields.length <= maxFieldsOnOnePage ? 'together' : ''} id=${typeAnchor(service, name)}>
    <h3>${typeName(service, { schema })} ${typeName(service, { schema }) !== title && html`<code class="faint">${title}</code>`}</h3>
    <p><${FieldNotes} service=${service} schema=${service.schemas?.[name]} /></p>
    ${fields.length > 0 && html`<${FieldTable} service=${service} fields=${fields} />`}
  </article>`;
}

/** A link to each method, and to the first of its overloads. @param {{ service: Service, anchor: string }} props */
const MethodLinks = ({ service, anchor }) => html`<p>
  ${service.methods.map(
    ({ name, target }, place) =>
      target !== service.methods[place - 1]?.target &&
      html`<a href="#${anchor}-${place}"><code>${service.protocol === 'http' ? target : name}</code></a>`,
  )}
</p>`;

/** @param {{ title: string, services: Service[] }} props */
export function Reference({ title, services }) {
  const types = new Map(
    services.flatMap((service) =>
      Object.keys(service.schemas ?? {})
        .filter(isListed)
        .map((name) => [typeAnchor(service, name), { service, name }]),
    ),
  );
  const methodCount = services.reduce((count, service) => count + service.methods.length, 0);
  const facts = [
    t('{0} service|{0} services', services.length),
    t('{0} method|{0} methods', methodCount),
    new Date().toLocaleDateString(language(), { dateStyle: 'long' }),
  ];
  return html`
    <header><h1>${title}</h1><p class="faint">${facts.join(' · ')}</p></header>
    <nav>
      ${services.map(
        (service, index) => html`<div>
          <a href="#s${index}"><strong>${shortName(service)}</strong></a>
          <${MethodLinks} service=${service} anchor="s${index}" />
        </div>`,
      )}
      ${types.size > 0 && html`<div><a href="#types"><strong>${t('Types')}</strong></a></div>`}
    </nav>
    ${services.map(
      (service, index) => html`<section id="s${index}">
        <header>
          <h2>${shortName(service)} <${ProtocolTag} protocol=${service.protocol} /></h2>
          ${shortName(service) !== service.name && html`<code class="faint">${service.name}</code>`}
          ${service.description && html`<p class="prose">${service.description}</p>`}
          ${
            service.methodCount > service.methods.length &&
            html`<p>${t('The first {0} of {1} are listed.', service.methods.length, service.methodCount)}</p>`
          }
        </header>
        ${service.methods.map((method, place) => html`<${MethodPart} service=${service} method=${method} anchor="s${index}-${place}" />`)}
      </section>`,
    )}
    ${
      types.size > 0 &&
      html`<section id="types">
      <header><h2>${t('Types')}</h2></header>
      ${[...types].sort(([one], [other]) => one.localeCompare(other, 'en')).map(([, type]) => html`<${TypePart} ...${type} />`)}
    </section>`
    }`;
}
