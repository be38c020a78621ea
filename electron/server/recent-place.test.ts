import { expect, test } from 'vitest';
import { recentPlaceOf } from './recent-place.ts';

test.each([
  [{ uri: 'https://host/a.tif?sig=x' }, { uri: 'https://host/a.tif', lacksSecret: true }],
  [{ uri: 'https://me:x@host/a.tif' }, { uri: 'https://host/a.tif', lacksSecret: true }],
  [
    { uri: 'blob://account/box', account_key: 'x' },
    { uri: 'blob://account/box', lacksSecret: true },
  ],
])('a credential that was typed out is left out of %j', (store, place) => {
  expect(recentPlaceOf(store)).toEqual(place);
});

test.each([
  { uri: 'blob://account/box', token: '${{ secrets.sas }}' },
  { uri: 's3://bucket/scenes', endpoint: 'http://127.0.0.1:9000', anonymous: true },
])('%j is kept whole', (store) => {
  expect(recentPlaceOf(store)).toEqual(store);
});
