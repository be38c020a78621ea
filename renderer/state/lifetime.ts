import { create, type StoreApi, type UseBoundStore } from 'zustand';

/**
 * How long something is on screen. State and requests that are about it are tied to its lifetime, so that none of them
 * is taken for that of what comes next.
 */
export class Lifetime {
  #running = new AbortController();
  readonly #cleanUps = new Set<() => void>();

  /** For `ask` and `follow`. It aborts at the end, so take it before the first wait. `complain` ignores the abort. */
  get signal(): AbortSignal {
    return this.#running.signal;
  }

  /** Runs at every end, after the requests have been aborted. Returns what stops that. */
  onEnd(cleanUp: () => void): () => void {
    this.#cleanUps.add(cleanUp);
    return () => void this.#cleanUps.delete(cleanUp);
  }

  /** A store that goes back to its first state at every end. */
  store<State>(first: () => State): UseBoundStore<StoreApi<State>> {
    const store = create<State>(first);
    this.onEnd(() => store.setState(first(), true));
    return store;
  }

  /** For requests of which only the last counts. Each call of the result aborts the signal that it gave before. */
  turns(): () => AbortSignal {
    let turn = new AbortController();
    this.onEnd(() => turn.abort());
    return () => {
      turn.abort();
      turn = new AbortController();
      return turn.signal;
    };
  }

  /** The next lifetime starts at once. */
  end(): void {
    const ended = this.#running;
    this.#running = new AbortController();
    ended.abort();
    for (const cleanUp of this.#cleanUps) cleanUp();
  }
}

/** Of the recipe or the catalog that is open. */
export const whileOpen = new Lifetime();
/** Of the Collection on screen. It also ends when something else is opened. */
export const whileShown = new Lifetime();

export const isAbort = (error: unknown): boolean => error instanceof DOMException && error.name === 'AbortError';
