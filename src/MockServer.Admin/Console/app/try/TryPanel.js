import { json } from '../../vendor/codemirror.js';
import { html, useEffect, useRef, useState } from '../../vendor/preact.js';
import { kinds, tryCall } from '../api/client.js';
import { AnswerView, meantReply } from '../calls/AnswerView.js';
import { SaveAsTest } from '../calls/SaveAsTest.js';
import { t } from '../language/translate.js';
import { startRule } from '../rules/drafts.js';
import { useAction } from '../state/loading.js';
import { prefer, preference } from '../state/preferences.js';
import { route } from '../state/route.js';
import { session } from '../state/session.js';
import { Choice, CopyButton, modifierKey, onSubmit, Select, TextField, withValue } from '../ui/controls.js';
import { Editor } from '../ui/Editor.js';
import { Icon } from '../ui/Icon.js';
import { headersTitle, protocolNames } from '../ui/labels.js';
import { Failure, Section } from '../ui/messages.js';
import { curlOf } from './curl.js';
import { callOf, formOf } from './form.js';
import { History, remember } from './History.js';
import { ParameterFields } from './ParameterFields.js';
import { TargetFields } from './TargetFields.js';

/** @typedef {import('./form.js').Form} Form */

const sampleUpstreams = { dubbo: 'dubbo://host:20880', http: 'http://host:8080', grpc: 'grpc://host:50051' };

/** @type {Map<string, Form>} What was typed, for when the user comes back from another page. */
const typed = new Map();

/** @param {{ form: Form, edit: (changes: Partial<Form>) => void }} props */
function Options({ form, edit }) {
  const [startsOpen] = useState(Boolean(form.headers || form.version || form.group));
  const title = headersTitle(form.kind);
  /** @param {'version' | 'group' | 'parameterTypes'} name @param {string} label */
  const field = (name, label) =>
    html`<${TextField} label=${label} value=${form[name]} onInput=${(/** @type {string} */ text) => edit({ [name]: text })} />`;
  return html`<details open=${startsOpen}>
    <summary>${form.kind === 'dubbo' ? t('Version, group and attachments') : title}</summary>
    <div class="stack">
      ${
        form.kind === 'dubbo' &&
        html`
        <div class="inline">${field('version', t('Version'))}${field('group', t('Group'))}</div>
        ${field('parameterTypes', t('Parameter types'))}`
      }
      <label class="field">
        ${form.kind === 'dubbo' && html`<span>${title}</span>`}
        <textarea rows="3" aria-label=${title} placeholder="Name: value" spellcheck=${false} value=${form.headers}
          onInput=${withValue((headers) => edit({ headers }))} />
      </label>
    </div>
  </details>`;
}

/** @param {{ call: TryRequest, service?: Service, method?: Method }} props With a method, that has been chosen elsewhere. */
export function TryPanel({ call, service, method }) {
  const { page, query } = route();
  const isFixed = method !== undefined;
  const place = isFixed ? `${method.target} ${method.parameterTypes}` : '';
  const memoryKey = [page, query.target, query.types, query.call].join(' ');
  const [form, setForm] = useState(() => typed.get(memoryKey) ?? formOf(call));
  const [destination, setDestination] = useState('mock');
  const [last, setLast] = useState(/** @type {{ sent: TryRequest, answer: Answer } | undefined} */ (undefined));
  const { run, error, isBusy } = useAction();
  const running = useRef(new AbortController());
  useEffect(() => () => running.current.abort(), []);

  /** @param {Partial<Form>} changes */
  function edit(changes) {
    typed.set(memoryKey, { ...form, ...changes });
    setForm({ ...form, ...changes });
  }

  const upstream = preference(`upstream.${form.kind}`);
  const send = () =>
    run(async () => {
      const control = new AbortController();
      running.current = control;
      setLast(undefined);
      const sent = callOf(form);
      try {
        const answer = await tryCall({ ...sent, upstream: destination === 'mock' ? undefined : upstream.trim() || 'provider' }, control.signal);
        remember({ sent, answer, place });
        setLast({ sent, answer });
      } catch (failure) {
        if (!control.signal.aborted) {
          throw failure;
        }
      }
    });
  /** @param {{ sent: TryRequest, answer: Answer }} tried */
  function recall(tried) {
    edit(formOf(tried.sent));
    setLast(tried);
  }

  const onKeyDown = (/** @type {KeyboardEvent} */ event) => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && onSubmit(send)(event);
  const payloadTitle = { dubbo: t('Arguments'), http: t('Body'), grpc: t('Message') }[form.kind];
  const hasPayload = form.kind !== 'http' || form.payload !== '' || !/^\s*(GET\b|HEAD\b|$)/i.test(form.target);

  return html`
    <form class="stack" aria-label=${t('Try it')} onSubmit=${onSubmit(send)} onKeyDown=${onKeyDown}>
      <h2>${isFixed ? t('Try it') : t('Request')}</h2>
      ${
        (!isFixed || form.kind === 'http' || call[form.kind]?.endsWith('/*')) &&
        html`<div class="inline">
        ${
          !isFixed &&
          html`<${Select} label=${t('Protocol')} value=${form.kind} options=${kinds.map((kind) => [kind, protocolNames[kind]])}
          onChange=${(/** @type {Kind} */ kind) => edit(formOf({ [kind]: '' }))} />`
        }
        <${TargetFields} kind=${form.kind} target=${form.target} onInput=${(/** @type {string} */ target) => edit({ target })} />
      </div>`
      }
      ${method && html`<${ParameterFields} service=${service} method=${method} form=${form} edit=${edit} />`}
      ${
        hasPayload &&
        html`<div class="field">
        <span>${payloadTitle}</span>
        <${Editor} key=${payloadTitle} label=${payloadTitle} value=${form.payload} extensions=${json()}
          onInput=${(/** @type {string} */ payload) => edit({ payload })} />
      </div>`
      }
      <${Options} form=${form} edit=${edit} />
      <div class="inline">
        <${Choice} label=${t('Send to')} value=${destination} onChange=${setDestination}
          options=${[['mock', t('Mock')], ['real', t('Real provider')]]} />
        <span class="grow"></span>
        ${isBusy && html`<button type="button" class="late" onClick=${() => running.current.abort()}>${t('Cancel')}</button>`}
        <button class="primary" aria-busy=${isBusy} title="${modifierKey}+Enter"><${Icon} name="play" />${t('Send')}</button>
      </div>
      ${
        destination === 'real' &&
        html`<${TextField} class="mono" value=${upstream} placeholder=${sampleUpstreams[form.kind]} required=${form.kind !== 'dubbo'}
        label=${form.kind === 'dubbo' ? t('Address (leave empty for a provider from the registry)') : t('Address')}
        onInput=${(/** @type {string} */ text) => prefer(`upstream.${form.kind}`, text)} />`
      }
      <${History} place=${place} onChoose=${recall} />
    </form>
    <div class="stack" aria-live="polite">
      <${Failure} error=${error} />
      ${
        last &&
        html`<${Section} title=${t('Reply')}
        aside=${html`<span class="end"></span>
          ${session.server?.ports.http && html`<${CopyButton} label=${t('Copy as curl')} text=${() => curlOf(last.sent)} showsLabel />`}
          <${SaveAsTest} call=${{ ...last.sent, upstream: last.answer.upstream }} answer=${last.answer} />
          <button onClick=${() => startRule(last.sent, meantReply(last.answer))}><${Icon} name="plus" />${t('Save as rule')}</button>`}>
        <${AnswerView} answer=${last.answer} />
      <//>`
      }
      ${!last && !error && !isBusy && html`<p class="placeholder">${t('The reply appears here. {0}+Enter sends.', modifierKey)}</p>`}
    </div>`;
}
