import { html } from '../../vendor/preact.js';
import { dateAndTime, t } from '../language/translate.js';
import { startRule } from '../rules/drafts.js';
import { useLoad } from '../state/loading.js';
import { go, linkTo, linkWith } from '../state/route.js';
import { CopyLink, IconButton } from '../ui/controls.js';
import { Icon } from '../ui/Icon.js';
import { headersTitle, OutcomeTag, ProtocolTag, Target } from '../ui/labels.js';
import { Failure, Section } from '../ui/messages.js';
import { AnswerView, Body, Headers, meantReply, Pairs, Status } from './AnswerView.js';
import { callerOf, loadCall, requestOf } from './journal.js';
import { SaveAsTest } from './SaveAsTest.js';

/** A Dubbo call that came as plain JSON over HTTP is still a Dubbo call. @param {Call} entry */
export const protocolOf = (entry) => (entry.protocol === 'triple' ? 'triple' : (entry.kind ?? entry.protocol));

/** @param {{ entry: Call }} props */
function Request({ entry: { kind, call = {} } }) {
  const { service, url, version, group, parameterTypes } = call;
  const facts = {
    URL: url,
    [t('Service')]: service,
    [t('Version')]: version,
    [t('Group')]: group,
    [t('Parameter types')]: parameterTypes?.join(', '),
  };
  return html`
    <${Pairs} pairs=${Object.entries(facts).filter(([, value]) => value)} />
    <${Body} value=${call.args ?? call.messages ?? call.body ?? (call.text || call.base64 || undefined)} />
    <${Headers} title=${headersTitle(kind ?? 'http')} headers=${call.headers} />`;
}

/** @param {{ calls: Call[] }} props */
const Callbacks = ({ calls }) =>
  html`<div class="card method-list">
    ${calls.map(
      (call) => html`<a href=${linkWith({ id: call.id })}>
        <span class="clip"><${Target} kind=${call.kind ?? 'http'} target=${call.target ?? '?'} /></span>
        ${(call.callback?.attempt ?? 1) > 1 && html`<span class="faint">${t('Attempt {0}', call.callback?.attempt ?? 0)}</span>`}
        <${Status} status=${call.error ? undefined : call.reply?.status} /><${OutcomeTag} outcome=${call.outcome} />
      </a>`,
    )}
  </div>`;

/** @param {{ id: string, listed?: Call, newest?: number }} props `newest` is the id of the journal's last call. */
export function CallView({ id, listed, newest }) {
  // Callbacks come after the reply, so the copy in the list may lack them.
  const { data: entry = listed, error } = useLoad(async (signal) => (listed && !listed.chain ? listed : loadCall(id, signal)), [newest]);
  if (!entry) {
    return html`<div class="sheet"><${Failure} error=${error} /></div>`;
  }

  const facts = [dateAndTime(entry.time), ...new Set([callerOf(entry), entry.source])].filter(Boolean);
  return html`
    <header class="heading">
      <div>
        <p class="crumbs"><${ProtocolTag} protocol=${protocolOf(entry)} />${facts.join(' · ')}</p>
        <h1><${Target} kind=${entry.kind ?? 'http'} target=${entry.target ?? '?'} /></h1>
      </div>
      ${
        entry.call &&
        html`
        <a class="button" href=${linkTo('try', { call: id })}>${t('Try again')}</a>
        <${SaveAsTest} call=${requestOf(entry)} answer=${entry} />
        <button class="primary" onClick=${() => startRule(requestOf(entry), meantReply(entry))}><${Icon} name="plus" />${t('Make a rule')}</button>`
      }
      <${CopyLink} />
      <${IconButton} icon="close" label=${t('Close')} onClick=${() => go(linkWith({ id: undefined }))} />
    </header>
    <div class="sheet">
      ${entry.call && html`<${Section} title=${t('Request')}><${Request} entry=${entry} /><//>`}
      <${Section} title=${t('Reply')}><${AnswerView} answer=${entry} /><//>
      ${entry.callbacks?.length ? html`<${Section} title=${t('Callbacks')}><${Callbacks} calls=${entry.callbacks} /><//>` : null}
    </div>`;
}
