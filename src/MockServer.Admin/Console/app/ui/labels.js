import { html } from '../../vendor/preact.js';
import { t } from '../language/translate.js';

export const protocolNames = { dubbo: 'Dubbo', http: 'HTTP', grpc: 'gRPC', triple: 'Triple' };

export const outcomeNames = () => ({ rule: t('Rule'), generated: t('Generated'), proxy: t('Forwarded'), miss: t('No match'), error: t('Error') });

/** What each protocol calls its headers. @param {Kind} kind */
export const headersTitle = (kind) => ({ dubbo: t('Attachments'), http: t('Headers'), grpc: t('Metadata') })[kind];

/** A Java or protobuf type without its packages. @param {string} type */
export const shortType = (type) => type.replace(/(?:\b[a-z_][a-z0-9_]*\.)+(?=[A-Z])/g, '');

/** @param {{ protocol: keyof typeof protocolNames }} props */
export const ProtocolTag = ({ protocol }) => html`<span class="tag ${protocol}">${protocolNames[protocol]}</span>`;

/** @param {{ outcome: Outcome }} props */
export const OutcomeTag = ({ outcome }) => html`<span class="outcome ${outcome}">${outcomeNames()[outcome]}</span>`;

/** What a call or a rule is aimed at, with the part that tells it from its neighbours stressed. @param {{ kind: Kind, target: string }} props */
export function Target({ kind, target }) {
  const cut = kind === 'http' ? target.indexOf(' ') : target.lastIndexOf('/');
  const [before, after] = [target.slice(0, Math.max(cut, 0)), target.slice(cut + 1)];
  return kind === 'http'
    ? html`<span class="target" title=${target}><span class="verb" data-verb=${before}>${before}</span> ${after}</span>`
    : html`<span class="target" title=${target}><span class="faint">${before.split('.').at(-1)}/</span>${after}</span>`;
}

export const sampleTargets = { dubbo: 'com.acme.OrderService/getOrder', http: 'GET /users/7', grpc: 'helloworld.Greeter/SayHello' };
