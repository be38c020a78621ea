import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deltaOf, valueOf } from './delta.ts';

const throughJson = (value) => JSON.parse(JSON.stringify(value));

// Few keys and values, so that two draws often have parts in common.
const { json } = fc.letrec((again) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1, null, false, '', 'is'),
    fc.array(again('json'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('is', '0', '__proto__'), again('json'), { maxKeys: 2 }),
  ),
}));

test('any value comes back from its delta, with its keys in their order', () => {
  fc.assert(
    fc.property(json.map(throughJson), json.map(throughJson), (value, base) => {
      expect(JSON.stringify(valueOf(throughJson(deltaOf(value, base)), base))).toBe(JSON.stringify(value));
    }),
    { numRuns: 5000 },
  );
});

test('what two values have in common is neither written nor copied', () => {
  const base = { id: 'a', crs: { code: 'EPSG:32632' } };
  const delta = deltaOf({ id: 'b', crs: { code: 'EPSG:32632' } }, base);
  expect(JSON.stringify(delta)).not.toContain('EPSG');
  expect(valueOf(delta, base).crs).toBe(base.crs);
});
