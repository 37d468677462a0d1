import { get, targetOf, tryCall } from '../api/client.js';
import { inline, isScalar } from '../api/json.js';
import { fromYaml } from './yaml.js';

/** A copy of the value, with the leaf at that path. @param {Data} value @param {string[]} path @param {Data} leaf @returns {Data} */
function put(value, [name, ...rest], leaf) {
  if (name === undefined) {
    return leaf;
  }
  if (Array.isArray(value)) {
    return value.map((item, index) => (String(index) === name ? put(item, rest, leaf) : item));
  }
  return { ...(isScalar(value) ? {} : value), [name]: put(value?.[name], rest, leaf) };
}

/** A call with the plain values that the rule's conditions ask for, so that templates show them. @param {TryRequest} call @param {Fields} when */
function satisfying(call, when) {
  const paths = Object.entries(when).map(([key, value]) => ({ path: key.replace(/\[(\d+)\]/g, '.$1'), value }));
  const plain = paths.filter(({ path, value }) => /^(args|body|headers)(\.[\w-]+)+$/.test(path) && isScalar(value));
  return plain.reduce((made, { path, value }) => put(made, path.split('.'), value), call);
}

/** @param {string} target @param {Fields} when */
function httpCall(target, when) {
  const plain = (/** @type {string} */ key) => encodeURIComponent(when[key] != null && isScalar(when[key]) ? inline(when[key]) : '1');
  const query = Object.keys(when).flatMap((key) =>
    key.startsWith('query.') ? `${encodeURIComponent(key.slice('query.'.length))}=${plain(key)}` : [],
  );
  const line = target.replace(/^\s*ANY\b/i, 'GET').replace(/\{\*?([^}]*)\}/g, (_, name) => plain(`params.${name}`));
  return { http: /^\s*[a-z]+ +\//i.test(line) ? line + (query.length > 0 ? `?${query.join('&')}` : '') : 'GET /' };
}

/** Calls that the rule may answer: one for each overload. @param {Data} rule @param {AbortSignal} signal @returns {Promise<TryRequest[]>} */
async function samplesFor(rule, signal) {
  const { kind, target } = targetOf(rule ?? {});
  const when = isScalar(rule?.when) ? {} : rule.when;
  if (kind === 'http' || !/^[^/\s]+\/[^/\s]+$/.test(target)) {
    return [satisfying(httpCall(target, when), when)];
  }

  const [name, method] = target.split('/');
  /** @type {Page<Service>} */
  const known = await get('api/services', { name, target: method === '*' ? undefined : target }, signal);
  const methods = known.items.filter((service) => service.protocol === kind).flatMap((service) => service.methods);
  const examples = methods.flatMap(({ result, example }) => (result && example ? example.call : []));
  const count = Math.max(0, ...Object.keys(when).map((key) => Math.min(Number(/^args[.[](\d+)/.exec(key)?.[1] ?? -1) + 1, 255)));
  const untyped = { [kind]: `${name}/${method === '*' ? 'any' : method}`, ...(kind === 'dubbo' && { args: Array(count).fill(null) }) };
  const fitting = examples.filter((call) => (call.args?.length ?? 0) >= count).slice(0, 8);
  return (fitting.length > 0 ? fitting : [untyped]).map((call) => satisfying(call, when));
}

/**
 * What an unsaved rule would answer. It throws the rule's errors, with their lines.
 * @param {string} text
 * @param {TryRequest | undefined} origin The call that the rule was made from.
 * @param {AbortSignal} signal
 * @returns {Promise<{ call: TryRequest, answer: Answer } | null>} Null for a list of rules.
 */
export async function preview(text, origin, signal) {
  const rule = fromYaml(text);
  if (Array.isArray(rule)) {
    return null;
  }

  const isStillItsTarget = origin && targetOf(origin).target.split('?')[0] === targetOf(rule ?? {}).target;
  let result = null;
  for (const call of isStillItsTarget ? [origin] : await samplesFor(rule, signal)) {
    result = { call, answer: await tryCall({ ...call, rule: text }, signal) };
    if (result.answer.rule !== undefined) {
      break;
    }
  }
  return result;
}
