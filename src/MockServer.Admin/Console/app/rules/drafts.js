// Rules that are being written. They outlive their page, so that looking at a call loses nothing.
import { queryOf, targetOf, tryCall } from '../api/client.js';
import { inline, isScalar } from '../api/json.js';
import { currentSpace, go, linkTo } from '../state/route.js';
import { toYaml } from './yaml.js';

/** @typedef {{ text: string, etag?: string, call?: TryRequest }} Draft `etag` is the version that was edited; `call` is what it was made from. */

/** @type {Map<string, Draft>} */
export const drafts = new Map();

/** @param {string | undefined} id Undefined for a new rule. */
export const draftKey = (id) => JSON.stringify([currentSpace(), id]);

addEventListener('beforeunload', (event) => {
  if (drafts.size > 0) {
    event.preventDefault();
  }
});

/** @param {Draft} draft */
export function openDraft(draft) {
  drafts.set(draftKey(undefined), draft);
  go(linkTo('rules', { new: 1 }));
}

// These differ from one call to the next, so a rule that asked for them would match once.
const passingName = /^(_|t|ts|nonce|sign|signature|token)$|(request|req|trace|span|correlation|idempotency)_?(id|no|key)$|(time|stamp|date|ed_?at)$/i;
const passingValue = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*|1[5-9]\d{11})$/;

/** @param {string} name @param {Data} value */
export const isLasting = (name, value) => !passingName.test(name) && !passingValue.test(String(value));

/**
 * Conditions that tell this value from others: itself, or an object's first plain fields.
 * @param {string} path
 * @param {Data} value
 * @returns {[string, Data][]}
 */
function conditionsOn(path, value) {
  const isTelling = (/** @type {Data} */ item) => item != null && isScalar(item) && String(item).length <= 100;
  if (isScalar(value) || Array.isArray(value)) {
    return isTelling(value) && isLasting(path, value) ? [[path, value]] : [];
  }
  const fields = Object.entries(value).filter(([name, item]) => /^[a-z_]\w*$/i.test(name) && name !== 'class' && isTelling(item));
  return fields
    .filter(([name, item]) => isLasting(name, item))
    .slice(0, 2)
    .map(([name, item]) => [`${path}.${name}`, item]);
}

/** @param {TryRequest} call @returns {[string, Data][]} */
function conditionsOf({ http, args, body }) {
  const query = [...queryOf(http)].filter(([name, value]) => name && isLasting(name, value));
  return [
    ...query.map(([name, value]) => /** @type {[string, Data]} */ ([`query.${name}`, value])),
    ...(Array.isArray(args) ? args.flatMap((argument, index) => conditionsOn(`args.${index}`, argument)) : []),
    ...(isScalar(body) ? [] : conditionsOn('body', body)),
  ];
}

/** A reply without what the server adds by itself. @param {Kind} kind @param {Reply} reply */
function essenceOf(kind, { status, headers, body, base64, error, stream }) {
  const isKept = (/** @type {[string, Data]} */ [name, value]) =>
    kind === 'http' &&
    (/^location$/i.test(name) || (/^content-type$/i.test(name) && !(/^application\/json/.test(value) && typeof body !== 'string')));
  const kept = Object.entries(headers ?? {}).filter(isKept);
  return {
    status: kind === 'http' ? (status ?? 200) : undefined,
    headers: kept.length > 0 ? Object.fromEntries(kept) : undefined,
    body,
    base64,
    error,
    stream,
  };
}

/**
 * Opens a new rule that answers a call.
 * @param {TryRequest} call
 * @param {Reply} [reply] Without one, `generate` if a contract declares the call, and else an empty body.
 * @param {string} [everyCallOf] A target, for a rule with no conditions.
 */
export async function startRule(call, reply, everyCallOf) {
  const { kind, target: called } = targetOf(call);
  const target = everyCallOf ?? called.split('?')[0];
  const generate = () => tryCall({ ...call, rule: { [kind]: target, reply: { generate: {} } } }).catch(() => undefined);
  const isGenerated = !reply && Boolean((await generate())?.reply);
  const content = isGenerated ? { generate: {} } : essenceOf(kind, reply ?? { body: kind === 'dubbo' ? null : {} });
  const when = everyCallOf ? [] : conditionsOf(call);
  const name = `${kind === 'http' ? target.toLowerCase() : target.split('/').at(-1)} ${when.length > 0 ? inline(when[0][1]) : ''}`;
  const id = name
    .match(/[\p{L}\p{N}]+/gu)
    ?.join('-')
    .slice(0, 60);
  openDraft({
    call,
    text: toYaml({ id, [kind]: target, when: when.length > 0 ? Object.fromEntries(when) : undefined, reply: content }),
  });
}
