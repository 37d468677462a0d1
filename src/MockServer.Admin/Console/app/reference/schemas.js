// Reads the JSON Schemas of a service as fields, type names and constraints.
import { inline } from '../api/json.js';
import { shortType } from '../ui/labels.js';

/** @typedef {{ name: string, schema: Fields, type?: string, place?: string, isRequired?: boolean }} Field */

/** @param {Fields} schema @returns {string | undefined} */
export const keyOf = (schema) => schema.$ref?.replace('#/schemas/', '');

/** @param {Service} service @param {Fields} schema @returns {Fields} */
export const definitionOf = (service, schema) => service.schemas?.[keyOf(schema) ?? ''] ?? schema;

/** What a list or a map holds, at any depth; else the schema itself. @param {Fields} schema @returns {Fields} */
export function elementOf(schema) {
  const inner = schema.items ?? (schema.properties ? undefined : schema.additionalProperties);
  return inner ? elementOf(inner) : schema;
}

/** @param {Service} service @param {Fields} schema @returns {string} */
function nameInSchema(service, schema) {
  const branches = schema.oneOf ?? schema.anyOf;
  if (schema.$ref) {
    // An OpenAPI schema's name starts with its document's.
    return (definitionOf(service, schema).title ?? keyOf(schema)).split('/').at(-1);
  }
  if (schema.type === 'null') {
    return 'void';
  }
  if (schema.items) {
    return `${nameInSchema(service, schema.items)}[]`;
  }
  if (branches) {
    return branches.map((/** @type {Fields} */ branch) => nameInSchema(service, branch)).join(' | ');
  }
  return schema.additionalProperties ? `map<${nameInSchema(service, schema.additionalProperties)}>` : (schema.type ?? 'any');
}

/**
 * As the contract spells it for Java and protobuf, and in JSON's words for HTTP.
 * @param {Service} service
 * @param {{ schema?: Fields, type?: string }} typed
 */
export const typeName = (service, { schema, type }) =>
  (service.protocol !== 'http' || !schema) && type ? shortType(type) : shortType(nameInSchema(service, schema ?? {}));

/** The fields of an object, and then the forms that it may take. @param {Service} service @param {Fields} schema @returns {Field[]} */
export function fieldsOf(service, schema) {
  const owner = elementOf(definitionOf(service, elementOf(schema)));
  const { properties, required, oneOf, anyOf } = definitionOf(service, owner);
  return [
    ...Object.entries(properties ?? {}).map(([name, field]) => ({
      name,
      schema: field,
      type: field['x-type'],
      isRequired: required?.includes(name),
    })),
    ...(oneOf ?? anyOf ?? []).map((/** @type {Fields} */ branch) => ({ name: '', schema: branch })),
  ];
}

/** @param {Service} service @param {Method} method @returns {Field[]} */
export const parametersOf = (service, method) =>
  (method.parameters ?? []).map(({ name, in: place, type, schema = {} }, index) => ({
    name: name ?? (service.protocol === 'dubbo' ? `arg${index}` : 'body'),
    type,
    schema,
    place,
  }));

const signs = { minimum: '≥ ', exclusiveMinimum: '> ', maximum: '≤ ', exclusiveMaximum: '< ' };
const keywords = ['multipleOf', 'minLength', 'maxLength', 'minItems', 'maxItems', 'pattern'];

/** Enum constants and limits, each as a short text. @param {Service} service @param {Fields} schema @returns {string[]} */
export function constraintsOf(service, schema) {
  const all = { ...definitionOf(service, schema), ...schema };
  return [
    ...(service.protocol === 'http' && all.format ? [all.format] : []),
    ...(all.enum ?? definitionOf(service, elementOf(schema)).enum ?? []).map(inline),
    ...Object.entries(signs).flatMap(([name, sign]) => (name in all ? sign + inline(all[name]) : [])),
    ...keywords.flatMap((name) => (name in all ? `${name} ${inline(all[name])}` : [])),
  ];
}
