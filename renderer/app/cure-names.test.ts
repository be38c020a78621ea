import { expect, test } from 'vitest';
import { cureNameOf } from './cure-names.ts';

test.each([
  [{ code: 'malformed-xml', cause: '/tasking/a.xml is not well-formed XML' }, 'files'],
  [{ code: 'damaged-file', cause: '/timetable/update/CRS.tif is damaged' }, 'files'],
  [{ code: 'task-failed', cause: 'no CRS' }, 'tasks'],
  [{ code: 'invalid-date' }, 'date'],
  [{ code: 'invalid-date', setting: 'item.pattern' }, 'date'],
  [{ code: 'invalid-date', setting: 'item.computed.datetime' }, 'values'],
  [{ code: 'value-not-found', setting: 'item.lookups' }, 'lookups'],
  [{ code: 'not-found', setting: 'item.table' }, 'table'],
  [{ code: 'value-not-found', setting: 'item.computed.gsd' }, 'values'],
  [{ code: 'incomplete-item', setting: 'item.assets' }, 'requiredAssets'],
  [{ code: 'footprint-failed', setting: 'footprint.dst_crs' }, 'destinationCrs'],
  [{ code: 'footprint-failed', setting: 'footprint.merge' }, 'shape'],
  [{ code: 'over-limit', setting: 'footprint.densification_distance' }, 'fit'],
  [{ code: 'invalid-item', field: 'properties.gsd' }, 'property'],
  [{ code: 'invalid-property', field: 'assets.data.eo:x' }, 'assets'],
  [{ code: 'session-lost' }, undefined],
])('%o is cured under %s', (problem, name) => expect(cureNameOf(problem)).toBe(name));
