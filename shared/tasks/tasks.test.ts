import { expect, test } from 'vitest';
import { collectionChooser, destinationOf, uploadOptionsFor } from './destinations.ts';
import { matcherOf } from './jsonpath.ts';
import { parsePayload, processOf } from './payload.ts';

const item = {
  id: 'XS2d',
  collection: 'c',
  properties: { datetime: '2024-05-01T00:00:00Z', cloud: 10.7, 's2:x': 'a', list: [1, 2] },
};

test.each([
  ["$[?(@.id =~ 'S2.*')]", true],
  ["$[?(@.id =~ '^S2')]", false],
  ["$[?(@.id =~ '2\\d')]", true],
  ["$[?(@.properties.['s2:x'] == 'a' & @.properties.cloud > 10)]", true],
  ['$[?(@.properties.cloud <= 10)]', false],
  ['$[?(@.properties.absent != 1)]', false],
  ['$[?(@.properties.list)]', true],
  ['$[0].properties.list[*]', false],
  ['$[?(@.constructor)]', false],
])('%s is %s', (pattern, matches) => expect(matcherOf(pattern)(item)).toBe(matches));

test.each(['$[?(process.exit(1))]', "$[?(@.id == 'a' | @.id == 'b')]", '$[?(@.id', ''])('%s is refused', (pattern) =>
  expect(() => matcherOf(pattern)).toThrow(/the pattern/),
);

test('the collections map keeps its written order, in matching and in writing', () => {
  const text = '{"process":[{"upload_options":{"collections":{"b":"$[0]","2024":"$[0]"}}}]}';
  expect(collectionChooser(processOf(parsePayload(text)))(item)).toBe('b');
  expect(JSON.stringify(parsePayload(text))).toBe(text);
});

test.each([
  [{ process: [[{}]] }, /process\[0\]: .*nested list/],
  [
    { process: { collection_matchers: [{ type: 'regex' }] } },
    /process.collection_matchers.0.type: write jsonpath or catch_all/,
  ],
  [
    {
      process: [
        {
          collection_matchers: [{ type: 'catch_all', collection_name: 'a' }],
          upload_options: { collections: { b: '$' } },
        },
      ],
    },
    /mutually exclusive/,
  ],
  [{ process: [{ upload_options: { public_assets: 'all' } }] }, /public_assets: write a list/],
  [{ features: {} }, /features: write a list/],
])('%j is not a valid payload', (payload, message) => expect(() => processOf(payload)).toThrow(message));

test('a collection’s upload options replace the general ones, and no value leaves the template', () => {
  expect(
    uploadOptionsFor(
      { upload_options: { s3_urls: true }, collection_options: { c: { upload_options: { path_template: 'p' } } } },
      item,
    ),
  ).toEqual({ path_template: 'p' });
  expect(destinationOf('s3://b/${collection}/${year}/${month}/${s2:x}/', item, 'a.tif')).toBe(
    's3://b/c/2024/5/a/a.tif',
  );
  expect(() => destinationOf('out/${id}', { id: '../x' }, 'a.tif')).toThrow(/would lead out/);
});
