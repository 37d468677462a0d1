import { useEffect, useRef, useState } from '../../vendor/preact.js';
import { get, isLoading } from '../api/client.js';
import { session } from './session.js';

/**
 * Loads now, and again when the inputs or the server's state change. The last result stays until the next comes.
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} load
 * @param {unknown[]} inputs
 */
export function useLoad(load, inputs) {
  const [state, setState] = useState(/** @type {Loaded<T>} */ ({}));
  useEffect(() => {
    const control = new AbortController();
    load(control.signal).then(
      (data) => control.signal.aborted || setState({ data }),
      (error) => control.signal.aborted || setState((last) => ({ data: last.data, error })),
    );
    return () => control.abort();
  }, [session.revision, ...inputs]);
  return { ...state, set: (/** @type {T} */ data) => setState({ data }) };
}

/**
 * The first page of a list that is seldom longer.
 * @param {string} path
 * @param {number} limit
 * @param {unknown[]} [inputs]
 * @returns {Loaded<Page<Data>>}
 */
export const useList = (path, limit, inputs = []) => useLoad((signal) => get(path, { limit }, signal), inputs);

/**
 * A list that grows by a page whenever `more` is called.
 * @param {string} path
 * @param {import('./route.js').Query} query
 * @param {number} size
 * @param {number} [round] It loads again whenever this changes.
 */
export function usePages(path, query, size, round) {
  const key = JSON.stringify(query);
  const shown = useRef({ key, count: 0, asked: /** @type {unknown} */ (undefined) }).current;
  const pages = useLoad(
    /** @returns {Promise<Page<Data> & { isFiltered: boolean }>} */
    async (signal) => {
      // Loading as many as were shown keeps the reader's place after a change.
      const limit = Math.max(size, shown.key === key ? shown.count : 0);
      shown.key = key;
      return { ...(await get(path, { ...query, limit }, signal)), isFiltered: Boolean(query.q) };
    },
    [key, round],
  );
  const page = pages.data;
  shown.count = page?.items.length ?? 0;
  const latest = useRef(page);
  latest.current = page;

  async function more() {
    if (page?.next && shown.asked !== page) {
      shown.asked = page;
      const next = await get(path, { ...query, limit: size, after: page.next }).catch(() => undefined);
      if (!next) {
        shown.asked = undefined;
      } else if (latest.current === page) {
        pages.set({ ...page, ...next, items: [...page.items, ...next.items] });
      }
    }
  }

  return { page, error: pages.error, more };
}

/** A number that rises at this interval while the tab is in sight. @param {number} milliseconds */
export function useRounds(milliseconds) {
  const [round, setRound] = useState(0);
  useEffect(() => {
    // A round that began while the last was loading would abort it, and on a slow server none would end.
    const timer = setInterval(() => document.hidden || isLoading() || setRound((last) => last + 1), milliseconds);
    return () => clearInterval(timer);
  }, []);
  return round;
}

/** Runs what a button does, one at a time, and keeps its failure to show beside it. */
export function useAction() {
  const [state, setState] = useState(/** @type {{ isBusy?: boolean, error?: Error }} */ ({}));

  /** @param {() => Promise<unknown>} action */
  async function run(action) {
    if (!state.isBusy) {
      setState({ isBusy: true });
      await action().then(
        () => setState({}),
        (error) => setState({ error }),
      );
    }
  }

  return { ...state, run, clear: () => setState({}) };
}

/** Resolves after a time; never, if it is aborted first. @param {number} milliseconds @param {AbortSignal} [signal] */
export function pause(milliseconds, signal) {
  return new Promise((resolve) => setTimeout(() => signal?.aborted || resolve(undefined), milliseconds));
}
