import { html, useEffect, useRef, useState } from '../../vendor/preact.js';
import { loadsEnd } from '../api/client.js';
import { t } from '../language/translate.js';
import { pause } from '../state/loading.js';
import { go, linkWith, route } from '../state/route.js';
import { Icon } from './Icon.js';

/** An event handler that is given the field's text. @param {(value: string) => void} set */
export const withValue = (set) => (/** @type {Event} */ event) => set(/** @type {HTMLInputElement} */ (event.currentTarget).value);

/** @param {() => void} submit */
export const onSubmit = (submit) => (/** @type {Event} */ event) => {
  event.preventDefault();
  submit();
};

export const modifierKey = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

/** @param {{ icon: string, label: string, onClick: () => void }} props */
export const IconButton = ({ icon, label, onClick }) =>
  html`<button type="button" class="quiet square" title=${label} aria-label=${label} onClick=${onClick}><${Icon} name=${icon} /></button>`;

/** @param {string} text @param {Element} near A modal dialog lets only its own fields be selected. */
async function copy(text, near) {
  if (navigator.clipboard) {
    return navigator.clipboard.writeText(text);
  }

  // A team's server is often plain HTTP, where there is no clipboard API.
  const field = Object.assign(document.createElement('textarea'), { value: text, className: 'offscreen' });
  near.after(field);
  field.select();
  document.execCommand('copy');
  field.remove();
}

/** @param {{ text: () => string, icon?: string, label?: string, showsLabel?: boolean }} props */
export function CopyButton({ text, icon = 'copy', label = t('Copy'), showsLabel }) {
  const [isDone, setDone] = useState(false);
  const onClick = async (/** @type {Event} */ event) => {
    await copy(text(), /** @type {Element} */ (event.currentTarget));
    setDone(true);
    setTimeout(() => setDone(false), 1500);
  };
  if (showsLabel) {
    return html`<button type="button" onClick=${onClick}>${isDone ? t('Copied') : label}</button>`;
  }

  return html`<${IconButton} icon=${isDone ? 'check' : icon} label=${isDone ? t('Copied') : label} onClick=${onClick} />`;
}

export const CopyLink = () => html`<${CopyButton} icon="link" label=${t('Copy link')} text=${() => location.href} />`;

// Preact starts a view's loading after the next frame, and draws the result after another.
async function resultsAreDrawn() {
  const frame = () => new Promise(requestAnimationFrame).then(() => pause(20));
  await frame();
  await loadsEnd();
  await frame();
}

/** Edits `q` in the address. ↓ goes to the first result, and Enter opens it. @param {{ label: string }} props */
export function SearchBox({ label }) {
  const wanted = route().query.q ?? '';
  const [text, setText] = useState(wanted);
  const timer = useRef(0);
  useEffect(() => setText((typed) => (timer.current ? typed : wanted)), [wanted]);
  useEffect(() => () => clearTimeout(timer.current), []);
  /** @param {string} typed */
  function search(typed) {
    clearTimeout(timer.current);
    timer.current = 0;
    go(linkWith({ q: typed.trim() }), { replace: true });
  }

  const onInput = withValue((typed) => {
    setText(typed);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => search(typed), 150);
  });

  /** @param {KeyboardEvent} event */
  async function onKeyDown({ key, isComposing, currentTarget }) {
    const box = /** @type {HTMLInputElement} */ (currentTarget);
    if (isComposing || (key !== 'ArrowDown' && key !== 'Enter')) {
      return;
    }

    search(box.value);
    await resultsAreDrawn();
    const list = box.closest('.list-pane')?.querySelector('.scroll-list');
    const first = /** @type {HTMLElement | null | undefined} */ (
      (key === 'Enter' && list?.querySelector('a.method-row')) || list?.querySelector('a')
    );
    first?.focus();
    if (key === 'Enter') {
      first?.click();
    }
  }

  return html`<label class="search">
    <${Icon} name="search" />
    <input type="search" aria-label=${label} placeholder=${label} value=${text} spellcheck=${false} onInput=${onInput}
      onKeyDown=${onKeyDown} />
    ${!text && html`<kbd aria-hidden="true">/</kbd>`}
  </label>`;
}

/** @param {{ label: string, value: string, options: string[][], onChange: (value: string) => void }} props Each option is a value and its text. */
export const Choice = ({ label, value, options, onChange }) => html`<div class="choice" role="group" aria-label=${label}>
  ${options.map(([option, text]) => html`<button type="button" aria-pressed=${option === value} onClick=${() => onChange(option)}>${text}</button>`)}
</div>`;

/** @param {{ label: string, value: string, options: string[][], onChange: (value: string) => void }} props */
export const Select = ({ label, value, options, onChange }) => html`<select aria-label=${label} value=${value} onChange=${withValue(onChange)}>
  ${options.map(([option, text]) => html`<option key=${option} value=${option}>${text}</option>`)}
</select>`;

/** @param {{ label: string, value: string, onInput: (value: string) => void }} props Other props go to the input. */
export const TextField = ({ label, value, onInput, ...rest }) =>
  html`<label class="field"><span>${label}</span><input value=${value} spellcheck=${false} onInput=${withValue(onInput)} ...${rest} /></label>`;

/** @param {{ label: string, value: string, options: string[][], onChange: (value: string) => void }} props */
export const SelectField = (props) => html`<label class="field"><span>${props.label}</span><${Select} ...${props} /></label>`;

/** @param {{ label: string, checked: boolean, onChange: (checked: boolean) => void }} props */
export const Checkbox = ({ label, checked, onChange }) =>
  html`<label class="inline"><input type="checkbox" checked=${checked} onChange=${() => onChange(!checked)} />${label}</label>`;

/** The names that an input with this id as its list offers. @param {{ id: string, names: string[] }} props */
export const Suggestions = ({ id, names }) => html`<datalist id=${id}>${names.map((name) => html`<option value=${name} />`)}</datalist>`;
