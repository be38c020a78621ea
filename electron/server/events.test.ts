import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { ENTRIES_A_TURN, jsonInTurns } from './events.ts';

test('an answer that is written in turns is the text that JSON.stringify gives', async () => {
  const listOf = (length) => Array.from({ length }, (_, at) => ({ at, text: '"é\n', absent: undefined }));
  for (const length of [0, ENTRIES_A_TURN, ENTRIES_A_TURN + 1, 3 * ENTRIES_A_TURN]) {
    const value = { absent: undefined, saved: { entries: listOf(length), empty: {}, none: null }, 'a"b': 1 };
    const answer = await new Hono().get('/', (context) => jsonInTurns(context, value)).request('/');
    expect(await answer.text()).toBe(JSON.stringify(value));
  }
});
