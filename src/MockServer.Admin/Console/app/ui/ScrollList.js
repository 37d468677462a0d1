import { html, useEffect, useLayoutEffect, useRef, useState } from '../../vendor/preact.js';

const spareRows = 10;

/** @param {KeyboardEvent} event */
function moveFocus(event) {
  const row = /** @type {Element} */ (event.target).closest('li');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (event.key === 'ArrowUp' && row && !next) {
    /** @type {HTMLElement | null | undefined} */ (row.closest('.list-pane')?.querySelector('input[type=search]'))?.focus();
  } else if (next) {
    event.preventDefault();
    next.querySelector('a')?.focus();
  }
}

/**
 * Draws only the rows in sight, so a list may be of any length.
 * @template T
 * @param {object} props
 * @param {string} props.label
 * @param {T[]} props.items
 * @param {number} props.rowHeight In pixels.
 * @param {(item: T) => string | number} props.keyOf
 * @param {(item: T) => Children} props.row
 * @param {string | number} [props.current] The key of a row to bring into sight.
 * @param {() => void} props.onEnd Called when the last row comes into sight.
 */
export function ScrollList({ label, items, rowHeight, keyOf, row, current, onEnd }) {
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  const [top, setTop] = useState(0);
  const first = Math.max(0, Math.min(Math.floor(top / rowHeight), items.length) - spareRows);
  const end = Math.min(items.length, first + Math.ceil(Math.max(screen.height, innerHeight) / rowHeight) + 2 * spareRows);

  // Rows that arrive above must not move what is being read.
  const before = useRef(items);
  useLayoutEffect(() => {
    const index = Math.floor(top / rowHeight);
    const read = top > 0 ? before.current[index] : undefined;
    if (read !== undefined && box.current) {
      const now = items.findIndex((item) => keyOf(item) === keyOf(read));
      box.current.scrollTop = now < 0 ? 0 : box.current.scrollTop + (now - index) * rowHeight;
      setTop(box.current.scrollTop);
    }
    before.current = items;
  }, [items]);

  const place = current === undefined ? -1 : items.findIndex((item) => keyOf(item) === current);
  useLayoutEffect(() => {
    const list = box.current;
    if (
      list &&
      place >= 0 &&
      ((place + 1) * rowHeight <= list.scrollTop || place * rowHeight >= list.scrollTop + list.clientHeight - rowHeight / 2)
    ) {
      list.scrollTop = place * rowHeight - list.clientHeight / 3;
    }
  }, [current, place >= 0]);

  useEffect(() => {
    if (end === items.length) {
      onEnd();
    }
  }, [end, items]);

  const style = { height: `${items.length * rowHeight}px`, paddingTop: `${first * rowHeight}px`, '--row': `${rowHeight}px` };
  return html`<div class="scroll-list" ref=${box} onScroll=${() => setTop(box.current?.scrollTop ?? 0)} onKeyDown=${moveFocus}>
    <ul aria-label=${label} style=${style}>${items.slice(first, end).map((item) => html`<li key=${keyOf(item)}>${row(item)}</li>`)}</ul>
  </div>`;
}
