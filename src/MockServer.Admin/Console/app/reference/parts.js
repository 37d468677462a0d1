// What the console and the exported file both show of a method.
import { html } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { shortType } from '../ui/labels.js';
import { constraintsOf, definitionOf, typeName } from './schemas.js';

/** @param {{ service: Service, method: Method }} props */
export function Signature({ service, method }) {
  if (service.protocol === 'http' || !method.result) {
    return html`<code class="signature">${method.target}</code>`;
  }

  const type = (/** @type {Typed} */ typed) => html`<span class="type" title=${typed.type}>${typeName(service, typed)}</span>`;
  const stream = (/** @type {string} */ side) => (method.streams === side || method.streams === 'both' ? 'stream ' : '');
  const isJava = service.protocol === 'dubbo';
  const parameters = method.parameters?.map((given, index) => html`${index > 0 && ', '}${type(given)}${isJava && given.name && ` ${given.name}`}`);
  const thrown = method.throws && ` throws ${method.throws.map(shortType).join(', ')}`;
  const name = html`<b>${method.name}</b>`;
  const result = type(method.result);
  return isJava
    ? html`<code class="signature">${result} ${name}(${parameters})${thrown}</code>`
    : html`<code class="signature">rpc ${name}(${stream('requests')}${parameters}) returns (${stream('replies')}${result})</code>`;
}

/** @param {{ field: import('./schemas.js').Field }} props */
export const FieldName = ({ field }) => html`
  ${field.name ? html`<code>${field.name}</code>` : html`<span class="faint">${t('may be')}</span>`}
  ${field.isRequired && html`<span class="required" title=${t('Required')}>*</span>`}
  ${field.place && field.place !== field.name && html`<span class="place">${field.place}</span>`}`;

/** @param {{ service: Service, schema: Fields }} props */
export function FieldNotes({ service, schema }) {
  // A type's own description may be pages long, and would be repeated at every use.
  const description = schema.description ?? definitionOf(service, schema).description?.split(/\n\s*\n/)[0];
  return html`${description && html`<span class="prose">${description} </span>`}
    ${constraintsOf(service, schema).map((text) => html`<code class="chip">${text}</code>`)}`;
}
