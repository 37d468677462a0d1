import { html } from '../../../vendor/preact.js';
import { isObject, leavesOf, readLoosely, spellLoosely } from '../../api/json.js';
import { t } from '../../language/translate.js';
import { useMirror } from '../../state/mirror.js';
import { Suggestions, withValue } from '../../ui/controls.js';
import { Failure } from '../../ui/messages.js';
import { checkDistinct, Rows } from './Rows.js';

/** @typedef {{ path: string, value: string }} Row The path `$` is the whole reply. */

/** @param {Data} template @returns {Row[]} */
function rowsOf(template) {
  const isEmpty = template == null || (isObject(template) && Object.keys(template).length === 0);
  return isEmpty ? [] : leavesOf(template).map(([path, value]) => ({ path, value: spellLoosely(value) }));
}

/** @param {Data} holder @param {string[]} names @param {Data} value @returns {Data} */
function withLeaf(holder, [name, ...rest], value) {
  if (name === undefined || name === '$') {
    return value;
  }

  const fields = isObject(holder) ? holder : {};
  return { ...fields, [name]: withLeaf(Object.hasOwn(fields, name) ? fields[name] : undefined, rest, value) };
}

/** @param {Row[]} rows */
function templateOf(rows) {
  const named = rows.filter((row) => row.path.trim());
  checkDistinct(named.map((row) => row.path.trim()));
  return named.reduce((made, row) => withLeaf(made, row.path.trim().split('.'), readLoosely(row.value)), {});
}

/** A reply's `generate`. @param {{ template: Data, sample: Data, onChange: (template: Data) => void }} props `sample` is what it gives now. */
export function ChangedFields({ template, sample, onChange }) {
  const { typed, error, type } = useMirror(template, rowsOf, templateOf, onChange);
  const known = new Map(sample === undefined ? [] : leavesOf(sample));

  // A field that is chosen starts with the value that it has now.
  const named = (/** @type {Row} */ row, /** @type {string} */ path) =>
    row.value === '' && known.has(path) ? { path, value: spellLoosely(known.get(path)) } : { path };

  /** @param {Row} row @param {(changes: Partial<Row>) => void} edit @param {number} number */
  const fields = (row, edit, number) => html`
    <input class="mono grow" list="reply-paths" aria-label=${t('Changed field {0}', number)} placeholder=${t('Field')} spellcheck=${false}
      value=${row.path} onInput=${withValue((path) => edit(named(row, path)))} />
    <input class="mono grow" aria-label=${t('Value of field {0}', number)} placeholder=${t('Value')} spellcheck=${false}
      value=${row.value} onInput=${withValue((value) => edit({ value }))} />`;
  return html`
    <${Rows} rows=${typed} blank=${{ path: '', value: '' }} addLabel=${t('Change a field')} onChange=${type} fields=${fields} />
    <${Suggestions} id="reply-paths" names=${[...known.keys()]} />
    <${Failure} error=${error} />`;
}
