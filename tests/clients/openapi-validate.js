// Judges generated replies with Ajv against the documents that they were made from.
// Input: JSON lines of { file, method, path, status, mediaType, body }, where path is the end of the served path.
// Output: { checked, failures }.
const fs = require('node:fs');
const Ajv = require('ajv/dist/2020');
const addFormats = require('ajv-formats');

// Rewrites, in place, what OpenAPI spells otherwise than JSON Schema 2020-12.
function modernize(node) {
  if (node === null || typeof node !== 'object') return;
  Object.values(node).forEach(modernize);
  for (const [flag, bound] of [['exclusiveMinimum', 'minimum'], ['exclusiveMaximum', 'maximum']]) {
    if (node[flag] === true && bound in node) node[flag] = node[bound];
    else if (typeof node[flag] === 'boolean') delete node[flag];
  }
  if (typeof node.nullable === 'boolean' && !node.type) delete node.nullable;
  if (typeof node.required === 'boolean') delete node.required;
  if (Array.isArray(node.required)) node.required = node.required.filter(name => !node.properties?.[name]?.writeOnly);
  for (const key of ['id', '$schema']) if (typeof node[key] === 'string') delete node[key];
}

const loaded = new Map();
function load(file) {
  if (!loaded.has(file)) {
    const document = JSON.parse(fs.readFileSync(file, 'utf8'));
    modernize(document);
    const ajv = addFormats(new Ajv({ strict: false, validateSchema: false, logger: false, unicodeRegExp: false }));
    loaded.set(file, { document, ajv: ajv.addSchema(document, 'document') });
  }
  return loaded.get(file);
}

// The steps to a place in the document, through any $ref on the way.
function locate(document, steps) {
  let at = [];
  for (const step of steps) {
    at.push(step);
    for (let ref; step !== 'schema' && (ref = at.reduce((node, key) => node?.[key], document)?.$ref);) {
      at = ref.split('/').slice(1).map(key => decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~'));
    }
  }
  return at.reduce((node, key) => node?.[key], document) === undefined ? null : at;
}

const report = { checked: 0, failures: [] };
for (const line of fs.readFileSync(0, 'utf8').split('\n').filter(Boolean)) {
  const { file, method, path, status, mediaType, body } = JSON.parse(line);
  const { document, ajv } = load(file);
  const own = Object.keys(document.paths)
    .filter(key => (path.endsWith(key.split('#')[0]) || key === '/') && locate(document, ['paths', key, method]))
    .sort((a, b) => b.length - a.length)[0];
  const response = ['paths', own, method, 'responses', status];
  const steps = locate(document, document.swagger ? [...response, 'schema'] : [...response, 'content', mediaType, 'schema']);
  if (!steps) continue;
  const pointer = steps.map(key => encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'))).join('/');
  const validate = ajv.getSchema(`document#/${pointer}`);
  report.checked++;
  if (!validate(body)) report.failures.push(`${file} ${method} ${path} ${status}: ${ajv.errorsText(validate.errors)}: ${JSON.stringify(body).slice(0, 400)}`);
}
console.log(JSON.stringify(report));
