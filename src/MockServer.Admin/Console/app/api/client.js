import { t } from '../language/translate.js';
import { preference } from '../state/preferences.js';
import { currentSpace, queryText } from '../state/route.js';
import { reloadViews, update } from '../state/session.js';
import { formatJson, parseJson } from './json.js';

/** @typedef {import('../state/route.js').Query} Query */
/** @typedef {{ query?: Query, json?: Data, body?: BodyInit, headers?: Record<string, string>, signal?: AbortSignal }} Options */

/** A request that failed, with the server's reason. */
export class ApiError extends Error {
  /** @param {number} status 0 if there was no answer. @param {string} message @param {Problem[]} [problems] */
  constructor(status, message, problems = []) {
    super(message);
    this.status = status;
    this.problems = problems;
  }
}

/** Paths are relative, so that the console works under a proxy's prefix. @param {string} method @param {string} path @param {Options} [options] */
export async function request(method, path, { query, json, body, headers, signal } = {}) {
  const token = preference('token');
  const response = await fetch(path + queryText({ space: currentSpace(), ...query }), {
    method,
    signal,
    body: json === undefined ? body : formatJson(json),
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...(json !== undefined && { 'Content-Type': 'application/json' }), ...headers },
  }).catch(() => {
    throw new ApiError(0, t('The server cannot be reached.'));
  });
  if (response.ok) {
    return response;
  }

  const problem = await response.json().catch(() => ({}));
  const error = new ApiError(response.status, problem.detail ?? `${response.status} ${response.statusText}`, problem.errors);
  if (response.status === 401 && token === preference('token')) {
    update({ tokenRefusal: token ? error.message : '' });
  }
  throw error;
}

/** @param {Response} response */
const jsonOf = async (response) => (response.status === 204 ? undefined : parseJson(await response.text()));

/** @type {Set<Promise<unknown>>} */
const loads = new Set();

/** @param {string} path @param {Query} [query] @param {AbortSignal} [signal] */
export function get(path, query, signal) {
  const load = request('GET', path, { query, signal }).then(jsonOf);
  loads.add(load);
  return load.finally(() => loads.delete(load));
}

export const isLoading = () => loads.size > 0;

/** Waits for what is being loaded now. */
export const loadsEnd = () => Promise.allSettled(loads);

/** A request that changes what other views show. @param {string} method @param {string} path @param {Options} [options] */
export async function change(method, path, options) {
  const result = await jsonOf(await request(method, path, options));
  reloadViews();
  return result;
}

/** @param {TryRequest} call @param {AbortSignal} [signal] @returns {Promise<Answer>} */
export const tryCall = (call, signal) => request('POST', 'api/try', { json: call, signal }).then(jsonOf);

/** @type {Kind[]} */
export const kinds = ['dubbo', 'http', 'grpc'];

/** The protocol and target of a rule or a call. @param {Partial<Record<Kind, Data>>} owner */
export function targetOf(owner) {
  const kind = kinds.find((name) => typeof owner[name] === 'string');
  return { kind: kind ?? 'http', target: kind ? String(owner[kind]) : '' };
}

/** The query parameters of an HTTP call's target. @param {string} [target] */
export const queryOf = (target = '') => new URLSearchParams(/\?(.*)/s.exec(target)?.[1]);
