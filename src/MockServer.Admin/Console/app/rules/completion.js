// Offers the fields that the rules' JSON Schema allows where the cursor is.

/** @type {Promise<Fields> | undefined} */
let schema;

/** The keys that enclose a line, outermost first. @param {string[]} linesAbove @param {number} indent */
function enclosingKeys(linesAbove, indent) {
  const keys = [];
  for (const line of linesAbove.toReversed()) {
    const [, margin, key] = /^([ -]*)([^\s#][^:]*):/.exec(line) ?? [];
    if (key && margin.length < indent) {
      keys.unshift(key);
      indent = margin.length;
    }
  }
  return keys;
}

/** @param {import('@codemirror/autocomplete').CompletionContext} context */
export async function completeField({ state, pos, explicit }) {
  const line = state.doc.lineAt(pos);
  const [, margin, word] = /^([ -]*)(\w*)$/.exec(line.text.slice(0, pos - line.from)) ?? [];
  if (word === undefined || !(word || explicit)) {
    return null;
  }

  schema ??= fetch('rules.schema.json').then((response) => response.json());
  const { definitions } = await schema;
  /** @param {Fields | undefined} node @returns {Fields | undefined} */
  function resolve(node) {
    if (node?.$ref) {
      return resolve(definitions[node.$ref.split('/').at(-1)]);
    }
    return node?.items ? resolve(node.items) : (node?.anyOf?.at(-1) ?? node);
  }
  const keys = enclosingKeys(state.sliceDoc(0, line.from).split('\n'), margin.length);
  const owner = keys.reduce((node, key) => resolve(node?.properties?.[key] ?? node?.additionalProperties), definitions.Rule);
  const fields = Object.entries(owner?.properties ?? {}).filter(([name]) => !['$schema', 'source', 'problems', 'shadowedBy'].includes(name));
  return {
    from: pos - word.length,
    validFor: /^\w*$/,
    options: fields.map(([label, field]) => ({ label, apply: `${label}: `, info: field.description })),
  };
}
