import { expect, test } from 'vitest';
import * as z from 'zod';
import { footprintShape } from '../recipe/footprint-schema.ts';
import { itemSchema } from '../recipe/item-schema.ts';
import { recipeSchema } from '../recipe/schema.ts';
import { chunkOptionsShape, storeSchema } from '../recipe/source-schema.ts';
import { checkPlainly } from './plain-issue.ts';

test.each([
  [z.int().min(0).max(10), 25, 'write a whole number from 0 to 10, like 5'],
  [z.int().min(1), 1.5, 'write a whole number of 1 or more, like 3'],
  [z.number().positive(), 'x', 'write a number above 0, like 2.5'],
  [z.enum(['a', 'b', 'c']), 'd', 'write a, b or c'],
  [z.url(), 'x', 'write a whole URL, like https://example.org'],
  [z.object({ a: z.array(z.boolean()) }), { a: [1] }, 'write true or false'],
  [z.record(z.string(), z.object({ href: z.string() })), { a: 1 }, 'write names with values, like href: value'],
  [z.object({ a: z.string() }), {}, 'it is missing'],
  [z.int('its own words'), 'x', 'its own words'],
])('a fault is worded by what the schema takes: %#', (schema, value, message) => {
  expect(checkPlainly(schema, value).issues?.[0].message).toBe(message);
});

test.each(['{a}_{a', ['{a}.*', '{a}_{a']])('a broken pattern is refused with its own cause: %j', (pattern) => {
  expect(checkPlainly(itemSchema.shape.pattern, pattern).issues?.[0].message).toMatch(/brace|\{/);
});

test('no setting is refused in zod’s words or in vague ones, and every example passes', () => {
  const shapes = [footprintShape, chunkOptionsShape, storeSchema.shape, recipeSchema.shape];
  const faults = shapes
    .flatMap((shape) => Object.values(shape))
    .flatMap((schema) =>
      ['x', -1, 1e9 + 0.5, {}, [true]].flatMap((value) =>
        (checkPlainly(schema, value).issues ?? []).map((issue) => ({ schema, ...issue })),
      ),
    );
  expect(faults.length).toBeGreaterThan(100);
  for (const { schema, path, message } of faults) {
    expect(message).not.toMatch(/Invalid|Too (big|small)|expected|another value/);
    const example = /^write a (?:whole )?number[^,]*, like ([\d.]+)$/.exec(message)?.[1];
    if (example && path.length === 0) expect(schema.safeParse(Number(example)).success).toBe(true);
  }
});
