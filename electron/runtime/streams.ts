import { nextTurn, shouldGiveWay } from './give-way.ts';

/** Maps with up to `window` calls under way at once, and yields the results in order. */
export async function* mapInOrder<T, R>(
  items: AsyncIterable<T> | Iterable<T>,
  window: number,
  map: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  const running: { result: Promise<R>; isDone: boolean }[] = [];
  for await (const item of items) {
    if (shouldGiveWay()) await nextTurn();
    const task = { result: map(item), isDone: false };
    const settle = (): void => void (task.isDone = true);
    // This also keeps an early rejection from counting as unhandled while it waits its turn.
    task.result.then(settle, settle);
    running.push(task);
    while (running.length >= window || running[0]?.isDone) yield await running.shift()!.result;
  }
  for (const { result } of running) yield await result;
}

/** Starts reading now, and keeps at most `limit` values ahead of the consumer. */
export function readAhead<T>(source: AsyncIterable<T>, limit: number): AsyncIterable<T> {
  const iterator = source[Symbol.asyncIterator]();
  const fill = async (): Promise<T[]> => {
    const values: T[] = [];
    while (values.length < limit) {
      const next = await iterator.next();
      if (next.done) break;
      values.push(next.value);
    }
    return values;
  };
  let pending = fill();
  pending.catch(() => undefined);
  return (async function* (): AsyncGenerator<T> {
    for (let values = await pending; values.length > 0; values = await pending) {
      pending = fill();
      pending.catch(() => undefined);
      for (const value of values) yield value;
    }
  })();
}

/** Lets at most `limit` calls run at once. */
export function limiter(limit: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (task) => {
    if (running < limit) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}

/**
 * Awaited between the steps of tasks that run together, so that all take one step before any takes the next. The step's
 * code then stays in the processor's cache, which for small files saves a fifth of the time.
 */
export const inStep = (): Promise<void> => Promise.resolve();
