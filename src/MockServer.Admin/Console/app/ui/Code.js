import { html, useMemo } from '../../vendor/preact.js';
import { formatJson } from '../api/json.js';
import { t } from '../language/translate.js';
import { CopyButton } from './controls.js';

// Past these lengths, colouring and then layout would stall the page.
const longestColoured = 60_000;
const longestShown = 300_000;
const token = /("[^"\\]*(?:\\.[^"\\]*)*":?|-?\d[\d.eE+-]*|true|false|null)/;

/** @param {string} text */
function classOf(text) {
  if (text.endsWith(':')) {
    return 'tok-key';
  }
  return text.startsWith('"') ? 'tok-string' : 'tok-literal';
}

/** @param {string} json */
export function coloured(json) {
  return json.length > longestColoured
    ? json
    : json.split(token).map((text, index) => (index % 2 ? html`<span class=${classOf(text)}>${text}</span>` : text));
}

/** Text as it is, or a value as JSON, with a button that copies it. @param {{ text?: string, value?: Data }} props */
export function Code({ text, value }) {
  const whole = useMemo(() => text ?? formatJson(value), [text, value]);
  const shown = useMemo(() => (text === undefined ? coloured(whole.slice(0, longestShown)) : whole.slice(0, longestShown)), [whole]);
  return html`<div class="code">
    <pre>${shown}</pre>
    <${CopyButton} text=${() => whole} />
    ${whole.length > longestShown && html`<p class="hint">${t('Only the start is shown. Copy gives all {0} characters.', whole.length)}</p>`}
  </div>`;
}
