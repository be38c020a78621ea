import { expect, test } from 'vitest';
import { collection, item } from '../../test/support/stac-servers.ts';
import { isAudited, movedChecks, standing, withCheck } from './checks.ts';

// The app's browsers have this, and Node 20 does not.
Map.groupBy ??= (all, keyOf) =>
  all.reduce((groups, each) => groups.set(keyOf(each), [...(groups.get(keyOf(each)) ?? []), each]), new Map());

const remark = (position, field, more) => ({
  code: 'differs-from-file',
  severity: 'error',
  file: '',
  cause: field,
  fix: '',
  field,
  position,
  ...more,
});
const states = (checks, documents) =>
  standing(checks, documents).map(({ position, field, repeat }) => `${position} ${field}${repeat ? '?' : ''}`);

test('an extent finding is in doubt once an Item has moved, unless by the audit’s own fix', () => {
  const [parent, a] = [collection('c'), item('a')];
  const bbox = [1, 2, 3, 4];
  const checks = withCheck(
    [],
    'audit',
    [parent, a],
    [remark(0, 'extent.spatial.bbox'), remark(1, 'bbox', { correction: [{ path: ['bbox'], value: bbox }] })],
  );
  expect(states(checks, [parent, { ...a, bbox }])).toEqual(['0 extent.spatial.bbox']);
  expect(states(checks, [parent, item('a', { title: 'A' })])).toEqual(['0 extent.spatial.bbox', '1 bbox']);
  expect(states(checks, [parent, item('a', { gsd: 5 })])).toEqual(['0 extent.spatial.bbox', '1 bbox?']);
  expect(states(checks, [parent, { ...a, bbox: [0, 0, 1, 1] }])).toEqual(['0 extent.spatial.bbox?', '1 bbox?']);
});

test('a duplicate id is in doubt once the other document has another id', () => {
  const documents = [item('a'), item('a')];
  const checks = withCheck([], 'offline', documents, [remark(1, 'id', { code: 'duplicate-id' })]);
  expect(states(checks, [item('b'), documents[1]])).toEqual(['1 id?']);
});

test('a fixed finding stays fixed through other edits, until its asset names another file', () => {
  const sized = (href, size, properties) => ({
    ...item('a', properties),
    assets: { data: { href, 'file:size': size } },
  });
  const correction = [{ path: ['assets', 'data', 'file:size'], value: 9 }];
  const checks = withCheck([], 'audit', [sized('a.tif', 1)], [remark(0, 'file:size', { asset: 'data', correction })]);
  expect(states(checks, [sized('a.tif', 9, { title: 'A' })])).toEqual([]);
  expect(states(checks, [sized('b.tif', 9)])).toEqual(['0 file:size?']);
});

test('an update speaks only for the documents that it covered', () => {
  const [a, b] = [item('a'), item('b')];
  const first = withCheck([], 'footprint', [a, b], [remark(0, 'geometry'), remark(1, 'geometry')]);
  expect(states(withCheck(first, 'footprint', [undefined, b], []), [a, b])).toEqual(['0 geometry']);
});

test('findings follow their documents when a save finds others added and removed', () => {
  const [a, b] = [item('a'), item('b')];
  const checks = withCheck([], 'audit', [a, b], [remark(0, 'href'), remark(1, 'type')]);
  expect(states(movedChecks(checks, [undefined, 2]), [item('x'), item('y'), item('b')])).toEqual(['2 type']);
});

test('a catalog counts as audited after a fix or a new title, and not after another edit or another kind of check', () => {
  const a = item('a');
  const bbox = [1, 2, 3, 4];
  const checks = withCheck([], 'audit', [a], [remark(0, 'bbox', { correction: [{ path: ['bbox'], value: bbox }] })]);
  expect(isAudited(checks, [{ ...a, bbox, properties: { ...a.properties, title: 'A' } }])).toBe(true);
  expect(isAudited(checks, [{ ...a, bbox: [5, 6, 7, 8] }])).toBe(false);
  expect(isAudited(checks, [a, item('b')])).toBe(false);
  expect(isAudited(withCheck([], 'offline', [a], []), [a])).toBe(false);
});
