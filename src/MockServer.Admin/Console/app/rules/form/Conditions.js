import { html } from '../../../vendor/preact.js';
import { queryOf } from '../../api/client.js';
import { isObject, leavesOf, readLoosely, spellLoosely } from '../../api/json.js';
import { t } from '../../language/translate.js';
import { useMirror } from '../../state/mirror.js';
import { Select, Suggestions, withValue } from '../../ui/controls.js';
import { Failure } from '../../ui/messages.js';
import { checkDistinct, Rows } from './Rows.js';

/** @typedef {{ path: string, operator: string, value: string }} Row The operator `other` keeps a test that the form has no words for. */

/** @returns {Record<string, string>} */
const operatorNames = () => ({
  eq: t('is'),
  ne: t('is not'),
  gt: '>',
  gte: '≥',
  lt: '<',
  lte: '≤',
  contains: t('contains'),
  startsWith: t('starts with'),
  matches: t('matches'),
  in: t('is one of'),
  exists: t('exists'),
  other: t('other'),
});

/** @param {[string, Data]} condition @returns {Row} */
function rowOf([path, test]) {
  const operators = isObject(test) ? Object.keys(test) : [];
  if (operators.length === 1 && Object.hasOwn(operatorNames(), operators[0])) {
    return { path, operator: operators[0], value: spellLoosely(test[operators[0]]) };
  }

  return { path, operator: isObject(test) || path === 'anyOf' ? 'other' : 'eq', value: spellLoosely(test) };
}

/** @param {Row} row */
function testOf({ operator, value }) {
  const operand = readLoosely(value);
  if (operator === 'other' || (operator === 'eq' && !isObject(operand))) {
    return operand;
  }

  if (operator === 'exists') {
    return { exists: operand !== false };
  }

  const isLooseList = operator === 'in' && !Array.isArray(operand);
  return { [operator]: isLooseList ? value.split(/[,，]/).map((item) => readLoosely(item.trim())) : operand };
}

/** @param {Row[]} rows */
function whenOf(rows) {
  const named = rows.filter((row) => row.path.trim());
  checkDistinct(named.map((row) => row.path.trim()));
  return named.length > 0 ? Object.fromEntries(named.map((row) => [row.path.trim(), testOf(row)])) : undefined;
}

/** The paths that a call like this one has. @param {TryRequest} [call] */
function pathsIn({ args, body, http } = {}) {
  const query = [...queryOf(http).keys()].map((name) => `query.${name}`);
  const leaves = [...(args ?? []).flatMap((value, index) => leavesOf(value, `args.${index}`)), ...(isObject(body) ? leavesOf(body, 'body') : [])];
  return [...query, ...leaves.map(([path]) => path)];
}

/** @param {{ when: Data, kind: Kind, sample?: TryRequest, onChange: (when?: Fields) => void }} props */
export function Conditions({ when, kind, sample, onChange }) {
  const { typed, error, type } = useMirror(when, (given) => Object.entries(isObject(given) ? given : {}).map(rowOf), whenOf, onChange);
  const example = { dubbo: 'args.0', http: 'query.name', grpc: 'body.name' }[kind];

  /** @param {Row} row @param {(changes: Partial<Row>) => void} edit @param {number} number */
  const fields = (row, edit, number) => html`
    <input class="mono grow" list="condition-paths" aria-label=${t('Path of condition {0}', number)} placeholder=${example} spellcheck=${false}
      value=${row.path} onInput=${withValue((path) => edit({ path }))} />
    <${Select} label=${t('Test of condition {0}', number)} value=${row.operator} options=${Object.entries(operatorNames())}
      onChange=${(/** @type {string} */ operator) => edit({ operator })} />
    <input class="mono grow" aria-label=${t('Value of condition {0}', number)} spellcheck=${false}
      value=${row.value} onInput=${withValue((value) => edit({ value }))} />`;
  return html`
    ${typed.length === 0 && html`<p class="hint">${t('With no condition, the rule answers every call of its target.')}</p>`}
    <${Rows} rows=${typed} blank=${{ path: '', operator: 'eq', value: '' }} addLabel=${t('Add a condition')} onChange=${type} fields=${fields} />
    <${Suggestions} id="condition-paths" names=${pathsIn(sample)} />
    <${Failure} error=${error} />`;
}
