import { expect, test } from 'vitest';
import { lineReader } from './utf8.ts';

test('lines are whole wherever a stream is cut, also within a character', () => {
  const lines = ['plain', 'Forêt 🌲 地図', '', 'é', 'x'.repeat(20_000)];
  const bytes = new TextEncoder().encode(`${lines.join('\n')}\nunfinished`);
  for (const length of [1, 2, 3, 5, 9, 8191, bytes.length]) {
    const linesIn = lineReader();
    const read = [];
    for (let at = 0; at < bytes.length; at += length) read.push(...linesIn(bytes.subarray(at, at + length)));
    expect(read).toEqual(lines);
  }
});
