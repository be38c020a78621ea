import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RASTERS, readJson, ROOT } from '../../test/support/files.ts';
import {
  covers,
  EARTH_RADIUS,
  edgesOf,
  faultsOf,
  metresToEdge,
  polygonsOf,
  shoelace,
} from '../../test/support/geometry.ts';
import { masks, traceMask, validPixelsOf } from '../../test/support/masks.ts';
import { traceFile } from '../../test/support/rasters.ts';
import { parseCrs } from '../crs/parse.ts';
import { boxRing } from '../geometry/ring.ts';
import { fit } from './fit.ts';
import { coverage, measure } from './measure.ts';
import { tune } from './tune.ts';

const DEGREES = 180 / Math.PI;
const expected = Object.entries(readJson(ROOT, 'test', 'expected.json')).filter(([, row]) => !row.refuse);
const shapes = fc.constantFrom({ shape: 'hull' }, { shape: 'outline' }, { shape: 'outline', holes: true });

/** A sinusoidal grid, whose inverse is plain arithmetic. Some cross the antimeridian. */
const grids = fc
  .record({
    centre: fc.constantFrom(0, 120, 175, -179),
    size: fc.constantFrom(10, 500, 3000),
    west: fc.integer({ min: -3e6, max: 3e6 }),
    north: fc.integer({ min: -6e6, max: 6e6 }),
  })
  .map(({ centre, size, west, north }) => ({
    size,
    placed: (trace) => ({
      ...trace,
      grid: {
        ...trace.grid,
        transform: [size, 0, west, 0, -size, north],
        crs: parseCrs(`+proj=sinu +lon_0=${centre} +R=${EARTH_RADIUS}`),
      },
    }),
    toLonLat([column, row]) {
      const latitude = (north - row * size) / EARTH_RADIUS;
      const longitude = centre + ((west + column * size) / EARTH_RADIUS / Math.cos(latitude)) * DEGREES;
      return [((longitude + 540) % 360) - 180, latitude * DEGREES];
    },
  }));

function alongEdges({ rings }, pieces) {
  return rings.flatMap((ring) =>
    ring.flatMap(([x, y], i) => {
      const [toX, toY] = ring[(i + 1) % ring.length];
      return Array.from({ length: pieces }, (_, step) => [
        x + ((toX - x) * step) / pieces,
        y + ((toY - y) * step) / pieces,
      ]);
    }),
  );
}

function lonLatTrace(west, south, east, north) {
  const grid = {
    width: 100,
    height: 100,
    transform: [(east - west) / 100, 0, west, 0, (south - north) / 100, north],
    crs: parseCrs('EPSG:4326'),
  };
  return { grid, rings: [boxRing([0, 0, 100, 100])], convex: true };
}

const modisTile = async () => (await traceFile(path.join(RASTERS, 'modis-h25v03.tif'))).trace;

test.each(expected)('the footprint of %s holds what GDAL puts inside, and nothing else', async (name, row) => {
  const { geometry, bbox } = fit([(await traceFile(path.join(RASTERS, name))).trace], {});
  expect(faultsOf(geometry)).toEqual([]);
  expect(row.inside.filter((probe) => !covers(geometry, probe))).toEqual([]);
  expect(row.outside.filter((probe) => covers(geometry, probe))).toEqual([]);
  expect(bbox[2] - bbox[0] + (bbox[0] > bbox[2] ? 360 : 0)).toBeLessThanOrEqual(row.lonSpanAtMost);
});

test('an auto fit keeps its error bound', async () => {
  await fc.assert(
    fc.asyncProperty(masks, grids, shapes, fc.constantFrom(0.1, 0.7, 2, 6), async (mask, grid, shape, pixels) => {
      const trace = grid.placed((await traceMask(mask, shape)).trace);
      const bound = pixels * grid.size;
      const { geometry, notes } = fit([trace], { max_error: `${bound}m`, precision: 9 });
      const edges = edgesOf(geometry);
      const errors = alongEdges(trace, trace.convex ? 16 : 2).map((pixel) => metresToEdge(edges, grid.toLonLat(pixel)));
      // The product measures on the ellipsoid and this test on a sphere.
      expect(Math.max(...errors)).toBeLessThanOrEqual(bound * 1.01);
      expect(notes).toEqual([]);
    }),
  );
});

const fits = fc.oneof(
  fc.record({ max_error: fc.constantFrom('0.3px', '1px', '5px', '40px', '20m', '50km') }),
  fc.record({
    densification_factor: fc.integer({ min: 1, max: 6 }),
    simplify_tolerance: fc.constantFrom(0, 1e-4, 0.01, 0.3, 20),
  }),
);

test('cover loses no pixel', async () => {
  await fc.assert(
    fc.asyncProperty(
      masks,
      grids,
      shapes,
      fits,
      fc.integer({ min: 2, max: 8 }),
      async (mask, grid, shape, options, precision) => {
        const { geometry } = fit([grid.placed((await traceMask(mask, shape)).trace)], {
          ...options,
          precision,
          bias: 'cover',
        });
        const isRim = ([x, y]) =>
          [
            [-1, 0],
            [1, 0],
            [0, -1],
            [0, 1],
          ].some(([dx, dy]) => !mask.pixel(x + dx, y + dy)) ||
          x * y === 0 ||
          x === mask.width - 1 ||
          y === mask.height - 1;
        const corners = validPixelsOf(mask)
          .filter(isRim)
          .flatMap(([x, y]) => [0.001, 0.999].flatMap((dx) => [0.001, 0.999].map((dy) => [x + dx, y + dy])));
        expect(corners.filter((corner) => !covers(geometry, grid.toLonLat(corner)))).toEqual([]);
      },
    ),
  );
});

test('inside takes in nothing beyond the traced shape', async () => {
  await fc.assert(
    fc.asyncProperty(masks, grids, async (mask, grid) => {
      const { geometry, notes } = fit([grid.placed((await traceMask(mask, { shape: 'outline', holes: true })).trace)], {
        bias: 'inside',
      });
      const beside = validPixelsOf({
        ...mask,
        pixel: (x, y) => !mask.pixel(x, y) && (mask.pixel(x + 1, y) || mask.pixel(x, y + 1)),
      });
      expect(notes).toEqual([]);
      expect(beside.filter(([x, y]) => covers(geometry, grid.toLonLat([x + 0.99, y + 0.99])))).toEqual([]);
    }),
  );
});

test('the result is valid for any setting, on any mask and in any place', async () => {
  const files = fs
    .readdirSync(RASTERS)
    .filter((name) => /^(antimeridian|global|modis|north|south-pole|geost|single)/.test(name));
  const places = await Promise.all(files.map(async (name) => (await traceFile(path.join(RASTERS, name))).trace));
  const more = fc.record({
    precision: fc.integer({ min: 0, max: 12 }),
    bias: fc.constantFrom('balanced', 'cover', 'inside'),
    max_vertices: fc.constantFrom(undefined, 12, 50),
  });
  const subjects = fc.oneof(fc.tuple(masks, grids, shapes), fc.nat(places.length - 1));
  await fc.assert(
    fc.asyncProperty(subjects, fits, more, async (subject, options, settings) => {
      const trace = places[subject] ?? subject[1].placed((await traceMask(subject[0], subject[2])).trace);
      const { geometry, vertices, notes } = fit([trace], { ...options, ...settings });
      expect(faultsOf(geometry)).toEqual([]);
      expect(vertices).toBe(edgesOf(geometry).length);
      if (settings.max_vertices && notes.length === 0) expect(vertices).toBeLessThanOrEqual(settings.max_vertices);
    }),
  );
});

test.each([
  ['first', [0, 0, 2, 2], 4],
  ['union', [0, 0, 3, 3], 7],
  ['intersection', [1, 1, 2, 2], 1],
])('assets merge by %s', (merge, box, area) => {
  const { bbox, geometry } = fit([lonLatTrace(0, 0, 2, 2), lonLatTrace(1, 1, 3, 3)], { merge });
  expect([bbox, shoelace(geometry.coordinates[0])]).toEqual([box, area]);
});

test('a footprint across the antimeridian is split, or normalised on request', () => {
  const trace = lonLatTrace(170, 10, 185, 20);
  expect(fit([trace], {}).bbox).toEqual([170, 10, -175, 20]);
  expect(polygonsOf(fit([trace], {}).geometry)).toHaveLength(2);
  expect(fit([trace], { antimeridian: 'normalize' })).toMatchObject({
    bbox: [170, 10, 185, 20],
    geometry: { type: 'Polygon' },
  });
});

test('a destination CRS gives its own coordinates', () => {
  const { bbox } = fit([lonLatTrace(0, 0, 90, 45)], { precision: 2 }, parseCrs('EPSG:3857'));
  expect(bbox[2]).toBeCloseTo((6_378_137 * Math.PI) / 2, 1);
  expect(bbox[3]).toBeCloseTo(6_378_137 * Math.log(Math.tan((3 * Math.PI) / 8)), 1);
});

test('error and coverage are those that arithmetic gives for a rounded box', () => {
  const [trace, options] = [lonLatTrace(0, 0, 1.04, 0.96), { precision: 1, fit: 'manual' }];
  const footprint = fit([trace], options);
  expect(footprint.bbox).toEqual([0, 0, 1, 1]);
  const [east, north] = [111_319, 110_574];
  expect(measure([trace], footprint, options).errorMetres / (0.04 * east)).toBeCloseTo(1, 2);
  const { leftOutArea, takenInArea } = coverage([trace], footprint, options);
  expect(leftOutArea / (0.04 * 0.96 * east * north)).toBeCloseTo(1, 2);
  expect(takenInArea / (0.04 * east * north)).toBeCloseTo(1, 2);
});

test.each([{}, { fit: 'manual' }])('tuning from %j meets an error budget, and a vertex budget', async (base) => {
  const subjects = [
    { id: 'box', traces: [lonLatTrace(0, 0, 1, 1)] },
    { id: 'tile', traces: [await modisTile()] },
  ];
  const tuned = (budget) => {
    const search = tune(subjects, base, budget);
    for (;;) {
      const { done, value } = search.next();
      if (done) return value;
    }
  };
  const byError = tuned({ errorMetres: 250 });
  expect(byError).toMatchObject({ met: true, worst: { id: 'tile' } });
  const [a, , c, , e, f] = subjects[1].traces[0].grid.transform;
  const edges = edgesOf(fit(subjects[1].traces, byError.options).geometry);
  for (const [column, row] of alongEdges(subjects[1].traces[0], 200)) {
    const latitude = (f + row * e) / EARTH_RADIUS;
    expect(
      metresToEdge(edges, [((c + column * a) / EARTH_RADIUS / Math.cos(latitude)) * DEGREES, latitude * DEGREES]),
    ).toBeLessThan(252.5);
  }
  expect(edgesOf(fit(subjects[1].traces, tuned({ vertices: 10 }).options).geometry).length).toBeLessThanOrEqual(10);
});
