import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { crsFromEpsg, EPSG, withDatumShift } from '../shared/crs/epsg.ts';
import { projectorFor } from '../shared/crs/projector.ts';
import { groundDistance, LON_LAT } from '../shared/geometry/surface.ts';
import { ROOT } from '../test/support/files.ts';
import { python } from './support.ts';

const FEW_METRES = 5;

function worstMetres({ code, pairs }) {
  const gaps = pairs.map(([native, lonLat]) => {
    const ours = projectorFor(withDatumShift(crsFromEpsg(code), native)).toLonLat(...native);
    return ours ? groundDistance(LON_LAT, ours, lonLat) : Infinity;
  });
  return Math.max(...gaps);
}

test('every EPSG code is within a few metres of pyproj, or is listed in the docs', async () => {
  const table = await python('crs_points.py', null);
  expect(table.length).toBeGreaterThan(5000);
  const page = fs.readFileSync(path.join(ROOT, 'docs', 'crs.md'), 'utf8');
  const listedUnder = (heading) => {
    const section = page.split('\n## ').find((text) => text.startsWith(heading));
    const cells = [...section.matchAll(/^\| ([\d, –]+) \|/gm)].flatMap(([, codes]) => codes.trim().split(', '));
    return cells.flatMap((cell) => {
      const [first, last = first] = cell.split('–').map(Number);
      return Array.from({ length: last - first + 1 }, (_, i) => first + i);
    });
  };
  const [refused, outliers] = [[], []];
  const beyondProj = Object.keys(EPSG.unsupported).map((code) => ({
    code: Number(code),
    pairs: [
      [
        [0, 0],
        [0, 0],
      ],
    ],
  }));
  for (const row of [...table, ...beyondProj]) {
    try {
      if (worstMetres(row) > FEW_METRES) outliers.push(row.code);
    } catch (error) {
      expect(error.message).toContain(`EPSG:${row.code}`);
      refused.push(row.code);
    }
  }
  const sorted = (codes) => codes.toSorted((a, b) => a - b);
  expect(sorted(outliers)).toEqual(sorted(listedUnder('More than 5 m from PROJ')));
  expect(sorted(refused)).toEqual(sorted(listedUnder('Refused')));
});
