import { html } from '../../vendor/preact.js';
import { inline } from '../api/json.js';
import { duration, t } from '../language/translate.js';
import { linkTo } from '../state/route.js';
import { Code } from '../ui/Code.js';
import { OutcomeTag } from '../ui/labels.js';

/** @param {{ pairs: [string, Data][] }} props */
export const Pairs = ({ pairs }) => html`<dl class="pairs">${pairs.map(([name, value]) => html`<dt>${name}</dt><dd>${inline(value)}</dd>`)}</dl>`;

/** @param {{ title: string, headers?: Fields }} props */
export function Headers({ title, headers }) {
  const pairs = Object.entries(headers ?? {});
  return pairs.length > 0 && html`<details><summary>${title} (${pairs.length})</summary><${Pairs} pairs=${pairs} /></details>`;
}

/** @param {{ value: Data }} props */
export const Body = ({ value }) =>
  value !== undefined && (value && typeof value === 'string' ? html`<${Code} text=${value} />` : html`<${Code} value=${value} />`);

/** @param {{ reply: Reply }} props */
export function ReplyView({ reply }) {
  const { type, code, message, ...more } = reply.error ?? {};
  return html`
    ${reply.error && html`<div class="notice bad"><strong><code>${inline(type ?? code)}</code></strong><p>${message}</p></div>`}
    ${Object.keys(more).length > 0 && html`<${Code} value=${more} />`}
    ${reply.base64 !== undefined && html`<p class="hint">${t('Bytes, as base64:')}</p>`}
    <${Body} value=${reply.base64 ?? reply.body} />
    ${reply.stream?.map((item, index) => html`<p class="hint">${t('Message {0}', index + 1)}</p><${ReplyView} reply=${item} />`)}
    <${Headers} title=${t('Headers')} headers=${reply.headers} />
    <${Headers} title=${t('Trailers')} headers=${reply.trailers} />`;
}

/** @param {{ status?: number }} props */
export const Status = ({ status }) => status && html`<span class="tag ${status < 400 ? 'good' : 'bad'}">${status}</span>`;

/** How a call was answered, and why no rule did. @param {{ answer: Answer }} props */
export function AnswerView({ answer }) {
  const { outcome, rule, upstream, reply, error, fault, nearest = [] } = answer;
  return html`
    <p class="verdict">
      <${OutcomeTag} outcome=${outcome} />
      ${rule && html`<a href=${linkTo('rules', { id: rule })}><code>${rule}</code></a>`}
      ${upstream && html`<code>${upstream}</code>`}
      <${Status} status=${reply?.status} />
      ${fault && html`<span class="tag bad">${t('Fault: {0}', fault)}</span>`}
      <span class="faint">${duration(answer.durationMs)}</span>
    </p>
    ${error && !(outcome === 'miss' && nearest.length > 0) && html`<p class="notice ${outcome === 'miss' ? 'warn' : 'bad'}">${error}</p>`}
    ${
      nearest.length > 0 &&
      html`<div class="notice warn nearest">
      <strong>${t('The nearest rule, and why it did not match|The nearest rules, and why they did not match', nearest.length)}</strong>
      ${nearest.map(({ id, reasons }) => html`<div><a href=${linkTo('rules', { id })}><code>${id}</code></a><div>${reasons.map((reason) => html`<p>${reason}</p>`)}</div></div>`)}
    </div>`
    }
    ${reply && html`<${ReplyView} reply=${reply} />`}`;
}
