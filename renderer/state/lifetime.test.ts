import { expect, test } from 'vitest';
import { isAbort, Lifetime } from './lifetime.ts';

test('a store goes back to its first state at every end, without the keys that it gained', () => {
  const lifetime = new Lifetime();
  const store = lifetime.store<{ seen: string[]; error?: string }>(() => ({ seen: [] }));
  for (const error of ['first', 'second']) {
    store.getState().seen.push(error);
    store.setState({ error });
    lifetime.end();
    expect(store.getState()).toStrictEqual({ seen: [] });
  }
});

test('the end aborts the requests of that lifetime, and none that a clean-up starts', () => {
  const lifetime = new Lifetime();
  const signals = [lifetime.signal];
  lifetime.onEnd(() => signals.push(lifetime.signal));
  lifetime.end();
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  expect(isAbort(signals[0].reason)).toBe(true);
});

test('a turn lasts until the next turn or the end', () => {
  const lifetime = new Lifetime();
  const nextTurn = lifetime.turns();
  const [first, second] = [nextTurn(), nextTurn()];
  expect([first.aborted, second.aborted]).toEqual([true, false]);
  lifetime.end();
  expect([second.aborted, nextTurn().aborted]).toEqual([true, false]);
});
