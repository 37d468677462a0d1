// A field for each simple parameter of a method. They edit the same arguments, message or URL as the text below them.
import { html } from '../../vendor/preact.js';
import { formatJson, inline, isObject, isScalar, readLoosely } from '../api/json.js';
import { definitionOf, fieldsOf, parametersOf, typeName } from '../reference/schemas.js';
import { useMirror } from '../state/mirror.js';
import { Suggestions, TextField } from '../ui/controls.js';

/** @typedef {import('./form.js').Form} Form */
/** @typedef {{ field: import('../reference/schemas.js').Field, value: Data, change: (value: Data) => Partial<Form> }} Slot */

const maxFields = 12;

/** @param {Service} service @param {Method} method @param {Form} form @returns {Slot[]} */
function slotsInArguments(service, method, form) {
  const args = readLoosely(form.payload);
  const parameters = parametersOf(service, method);
  if (!Array.isArray(args) || args.length !== parameters.length) {
    return [];
  }

  return parameters.map((field, index) => ({
    field,
    value: args[index],
    change: (value) => ({ payload: formatJson(args.with(index, value ?? null)) }),
  }));
}

/** @param {Service} service @param {Method} method @param {Form} form @returns {Slot[]} */
function slotsInMessage(service, method, form) {
  const message = readLoosely(form.payload);
  const fields = isObject(message) ? fieldsOf(service, method.parameters?.[0]?.schema ?? {}) : [];
  return fields.map((field) => ({
    field,
    value: message[field.name],
    change: (value) => ({ payload: formatJson({ ...message, [field.name]: value }) }),
  }));
}

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** @param {Service} service @param {Method} method @param {Form} form @returns {Slot[]} */
function slotsInUrl(service, method, form) {
  const [, start, queryText = ''] = /^([^?]*)(?:\?(.*))?$/s.exec(form.target) ?? [];
  const segments = start.split('/');
  return parametersOf(service, method).flatMap((field) => {
    const index = method.target.split('/').indexOf(`{${field.name}}`);
    if (field.place === 'path' && index > 0 && index < segments.length) {
      const withSegment = (/** @type {Data} */ value) => segments.with(index, encodeURIComponent(inline(value ?? ''))).join('/');
      return { field, value: decoded(segments[index]) || undefined, change: (value) => ({ target: withQuery(withSegment(value), queryText) }) };
    }

    /** @param {Data} value */
    function change(value) {
      const query = new URLSearchParams(queryText);
      if (value === undefined) {
        query.delete(field.name);
      } else {
        query.set(field.name, inline(value));
      }

      return { target: withQuery(start, query.toString()) };
    }

    return field.place === 'query' ? { field, value: new URLSearchParams(queryText).get(field.name) ?? undefined, change } : [];
  });
}

/** @param {string} start @param {string} query */
const withQuery = (start, query) => (query ? `${start}?${query}` : start);

/** @param {{ service: Service, slot: Slot, edit: (changes: Partial<Form>) => void }} props */
function ParameterField({ service, slot: { field, value, change }, edit }) {
  const { type, enum: constants = [] } = definitionOf(service, field.schema);
  const isText = type === 'string' || service.protocol === 'http';
  const read = (/** @type {string} */ text) => (isText ? text : readLoosely(text));
  const mirror = useMirror(
    value,
    (given) => (given == null ? '' : inline(given)),
    (text) => (text === '' ? undefined : read(text)),
    (changed) => edit(change(changed)),
  );
  const list = `constants-of-${field.name}`;
  return html`<div>
    <${TextField} class="mono" label=${`${field.name} (${typeName(service, field)})`} list=${constants.length > 0 ? list : undefined}
      value=${mirror.typed} onInput=${mirror.type} />
    ${constants.length > 0 && html`<${Suggestions} id=${list} names=${constants.map(inline)} />`}
  </div>`;
}

/** @param {{ service: Service, method: Method, form: Form, edit: (changes: Partial<Form>) => void }} props */
export function ParameterFields({ service, method, form, edit }) {
  const slotsOf = { dubbo: slotsInArguments, grpc: slotsInMessage, http: slotsInUrl }[service.protocol];
  const isSimple = (/** @type {Slot} */ { field, value }) =>
    ['string', 'integer', 'number', 'boolean'].includes(definitionOf(service, field.schema).type) && isScalar(value);
  const slots = slotsOf(service, method, form).filter(isSimple).slice(0, maxFields);
  const fields = slots.map((slot) => html`<${ParameterField} key=${slot.field.name} service=${service} slot=${slot} edit=${edit} />`);
  return fields.length > 0 && html`<div class="grid">${fields}</div>`;
}
