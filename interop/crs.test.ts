import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { crsFromEpsg, EPSG, withDatumShift } from '../shared/crs/epsg.ts';
import { crsFromWkt } from '../shared/crs/from-wkt.ts';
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

test('the ESRI WKT of every EPSG code is named by that code, or if that is deprecated by no other definition', async () => {
  const rows = await python('esri_wkt.py', null);
  const valuesIn = (wkt) => wkt.match(/(?<=,)-?\d+\.\d+/g).map((value) => Number(Number(value).toPrecision(9)));
  const values = new Map(rows.map(({ code, wkt }) => [code, [0, 1, ...valuesIn(wkt)]]));
  const [own, unnamed, wrong] = [[], [], []];
  for (const { code, wkt, isDeprecated } of rows) {
    let epsg;
    try {
      epsg = crsFromWkt(wkt).epsg;
    } catch (error) {
      expect(error.message).toMatch(/the method “.*” is not supported/);
      continue;
    }
    const isTwin = isDeprecated && epsg && values.get(code).every((each) => values.get(epsg).includes(each));
    if (epsg === code) own.push(code);
    else if (epsg && !isTwin) wrong.push([code, epsg]);
    else if (!isDeprecated) unnamed.push(code);
  }
  expect(own.length).toBeGreaterThan(6000);
  // ESRI's WKT cannot say that axes point south and west, nor that an ellipsoid stands for its authalic sphere.
  expect(unnamed).toEqual([8044, 8045, 9311]);
  expect(wrong).toEqual([]);
});
