// Checks a grid mapping against the longitudes and latitudes that the same file gives its cells.
import { projectorFor } from '../../../shared/crs/projector.ts';
import { toNative } from '../../../shared/footprint/trace.ts';
import { metres } from '../../../shared/format.ts';
import type { Point } from '../../../shared/geometry/ring.ts';
import { groundDistance, LON_LAT } from '../../../shared/geometry/surface.ts';
import { hasCode, type Advice } from '../../../shared/problem.ts';
import type { Axes } from './axes.ts';
import type { Variable } from './cube.ts';
import type { Lines } from './placing.ts';
import { readDegrees } from './units.ts';

const SAMPLES_IN_ROW = 9;
/** Of a cell's diagonal. Some writers give a corner of each cell, which is half of that from its centre. */
const ALLOWED_SHARE = 0.6;
/** Degrees are often rounded to three decimals. */
const ALLOWED_METRES = 100;
/** A few samples may be fill values that nothing declares. */
const ALLOWED_FAILURES = 0.25;

const spread = (length: number, count: number): number[] => [
  ...new Set(Array.from({ length: count }, (_, at) => Math.round((at * (length - 1)) / (count - 1)))),
];

const readRow = (variable: Variable, [y, x]: Axes['dimensions'], row: number): Promise<Float64Array> =>
  readDegrees(
    variable,
    variable.dimensions.map((name) => (name === y ? row : 0)),
    variable.dimensions.map((name, at) => (name === x ? variable.shape[at] : 1)),
  );

/** Metres from a cell's place by the mapping to `stated`, or 0 where that is within what is allowed. */
function missAt({ crs, x, y, rotated }: Lines, [column, row]: Point, stated: Point): number {
  const centre = (across: number, down: number): Point =>
    rotated
      ? toNative({ transform: rotated }, [column + across + 0.5, row + down + 0.5])
      : [x.centres[column] + across * x.step, y.centres[row] + down * y.step];
  // The arrays may be in WGS 84, or in the datum of the mapping.
  const misses = [crs, { ...crs, toWgs84: undefined }].map((each) => {
    const [here, next] = [centre(0, 0), centre(1, 1)].map((point) => projectorFor(each).toLonLat(...point));
    if (!here) return Infinity;
    const allowed = Math.max(ALLOWED_METRES, next ? ALLOWED_SHARE * groundDistance(LON_LAT, here, next) : Infinity);
    const distance = groundDistance(LON_LAT, here, stated);
    return distance > allowed ? distance : 0;
  });
  return Math.min(...misses);
}

async function missesOf({ cells, dimensions }: Axes, lines: Lines): Promise<number[]> {
  const misses: number[] = [];
  for (const row of spread(lines.y.centres.length, 3)) {
    const [latitudes, longitudes] = [
      await readRow(cells![0], dimensions, row),
      await readRow(cells![1], dimensions, row),
    ];
    for (const column of spread(lines.x.centres.length, SAMPLES_IN_ROW)) {
      const [lon, lat] = [longitudes[column], latitudes[column]];
      if (Math.abs(lat) <= 90 && Math.abs(lon) <= 720 && (lat !== 0 || lon !== 0))
        misses.push(missAt(lines, [column, row], [lon, lat]));
    }
  }
  return misses;
}

/** A warning where the two disagree. Arrays that are in no known angle cannot speak against a mapping. */
export async function contradictionOf(axes: Axes, lines: Lines): Promise<Advice | undefined> {
  if (!axes.cells?.every(({ dimensions }) => axes.dimensions.every((name) => dimensions.includes(name))))
    return undefined;
  const misses = await missesOf(axes, lines).catch((error: unknown) =>
    hasCode(error, 'invalid-georeference') ? [] : Promise.reject(error),
  );
  const failures = misses.filter((miss) => miss > 0);
  if (failures.length <= ALLOWED_FAILURES * misses.length) return undefined;
  const distances = failures.filter(Number.isFinite);
  const where = distances.length > 0 ? `up to ${metres(Math.max(...distances))} from` : 'off the Earth, against';
  const names = axes.cells.map(({ name }) => name).join(' and ');
  return {
    code: 'invalid-georeference',
    cause: `its grid mapping puts its cells ${where} its own ${names}, so those arrays place it, with no CRS or transform`,
    fix: 'Correct its grid mapping or its axes. To go by a CRS instead, give it with --crs and --force-crs (crs and force_crs in the recipe).',
  };
}
