import { useEffect, useRef, useState } from '../../vendor/preact.js';
import { get, request } from '../api/client.js';
import { parseJson } from '../api/json.js';
import { pause } from '../state/loading.js';
import { session } from '../state/session.js';

/** @typedef {import('../state/route.js').Query} Query */

const pageSize = 100;
// The stream is left for a fresh page after this much, which bounds the memory and the work that a busy server costs.
const maxStreamedCalls = 2000;
const maxCallsASecond = 200;
const maxStreamedCharacters = 32_000_000;

/** Yields the calls of each chunk, oldest first. It ends when they come faster than anyone reads. @param {Query} query @param {AbortSignal} signal */
async function* stream(query, signal) {
  const response = await request('GET', 'api/calls/stream', { query, signal });
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  let calls = 0;
  let characters = 0;
  let second = 0;
  let inSecond = 0;
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (rest + chunk.value).split('\n');
      rest = lines.pop() ?? '';
      const events = lines.filter((line) => line.startsWith('data: '));
      const now = Math.floor(performance.now() / 1000);
      calls += events.length;
      characters += chunk.value.length;
      inSecond = now === second ? inSecond + events.length : events.length;
      second = now;
      if (calls > maxStreamedCalls || inSecond > maxCallsASecond || characters > maxStreamedCharacters) {
        return;
      }
      yield events.map((line) => /** @type {Call} */ (parseJson(line.slice('data: '.length))));
    }
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** A browser has only six connections to a server, so a tab that is out of sight gives its stream up. */
function useVisibility() {
  const [isVisible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const update = () => setVisible(!document.hidden);
    document.addEventListener('visibilitychange', update);
    return () => document.removeEventListener('visibilitychange', update);
  }, []);
  return isVisible;
}

/** The journal, newest first, with new calls as they come. @param {Query} filter @param {boolean} isLive */
export function useCalls(filter, isLive) {
  const [page, setPage] = useState(/** @type {Page<Call> | undefined} */ (undefined));
  const [error, setError] = useState(/** @type {Error | undefined} */ (undefined));
  const follows = useVisibility() && isLive;
  const key = JSON.stringify([filter, session.revision]);
  const loaded = useRef({ key: '', after: '' }).current;

  /** @param {AbortSignal} signal */
  async function load(signal) {
    /** @type {Page<Call>} */
    const first = await get('api/calls', { ...filter, limit: pageSize }, signal);
    Object.assign(loaded, { key, after: '' });
    setPage(first);
    setError(undefined);
    for await (const calls of follows ? stream({ ...filter, after: first.items[0]?.id ?? 0 }, signal) : []) {
      if (calls.length > 0) {
        setPage((last) => last && { ...last, items: [...calls.toReversed(), ...last.items], total: last.total + calls.length });
      }
    }
  }

  useEffect(() => {
    const control = new AbortController();
    (async () => {
      while (follows || loaded.key !== key) {
        await load(control.signal).catch((failure) => control.signal.aborted || setError(failure));
        await pause(1000, control.signal);
      }
    })();
    return () => control.abort();
  }, [key, follows]);

  async function more() {
    const after = page?.next;
    if (after && loaded.after !== after) {
      loaded.after = after;
      /** @type {Page<Call> | void} */
      const older = await get('api/calls', { ...filter, limit: pageSize, after }).catch(setError);
      setPage((last) =>
        older && loaded.key === key && last?.next === after ? { ...last, items: [...last.items, ...older.items], next: older.next } : last,
      );
    }
  }

  return { page, error, more };
}
