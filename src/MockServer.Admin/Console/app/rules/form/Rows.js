import { html, useLayoutEffect, useRef } from '../../../vendor/preact.js';
import { t } from '../../language/translate.js';
import { IconButton } from '../../ui/controls.js';
import { Icon } from '../../ui/Icon.js';

/**
 * Lines of fields that can be added and removed.
 * @template Row
 * @param {object} props
 * @param {Row[]} props.rows
 * @param {Row} props.blank
 * @param {string} props.addLabel
 * @param {(rows: Row[]) => void} props.onChange
 * @param {(row: Row, edit: (changes: Partial<Row>) => void, number: number) => Children} props.fields
 */
export function Rows({ rows, blank, addLabel, onChange, fields }) {
  // A line that was just added takes the focus, so that typing goes on in it.
  const end = useRef(/** @type {HTMLElement | null} */ (null));
  const isAdding = useRef(false);
  useLayoutEffect(() => {
    if (isAdding.current) {
      end.current?.previousElementSibling?.querySelector('input')?.focus();
    }

    isAdding.current = false;
  }, [rows.length]);

  function add() {
    isAdding.current = true;
    onChange([...rows, blank]);
  }

  const line = (/** @type {Row} */ row, /** @type {number} */ index) => html`<div class="inline">
    ${fields(row, (changes) => onChange(rows.with(index, { ...row, ...changes })), index + 1)}
    <${IconButton} icon="close" label=${t('Remove line {0}', index + 1)} onClick=${() => onChange(rows.toSpliced(index, 1))} />
  </div>`;
  return html`${rows.map(line)}
    <div ref=${end}><button type="button" onClick=${add}><${Icon} name="plus" />${addLabel}</button></div>`;
}

/** @param {string[]} names @throws {Error} If one is there twice, since a rule has each as a key. */
export function checkDistinct(names) {
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw new Error(t('{0} is there twice. Remove one, or the lines here are not applied.', repeated));
  }
}
