import { crsFromProjString } from '../../../shared/crs/from-proj-string.ts';
import type { Trace } from '../../../shared/footprint/trace.ts';
import { boxRing } from '../../../shared/geometry/ring.ts';
import type { Series } from '../../../shared/hrrr/archive.ts';

const CELL_METRES = 3000;

function wholeGrid(
  name: string,
  projection: string,
  width: number,
  height: number,
  left: number,
  bottom: number,
): Trace {
  const crs = crsFromProjString(`${projection} +R=6371229`, name);
  const grid: Trace['grid'] = {
    width,
    height,
    transform: [CELL_METRES, 0, left, 0, -CELL_METRES, bottom + height * CELL_METRES],
    crs,
  };
  return { grid, rings: [boxRing([0, 0, width, height])], convex: true };
}

/** The grids never change, so an Item needs only its index. */
export const TRACES: Record<Series['region'], Trace> = {
  conus: wholeGrid(
    'HRRR CONUS',
    '+proj=lcc +lat_0=38.5 +lon_0=-97.5 +lat_1=38.5 +lat_2=38.5',
    1799,
    1059,
    -2699020.142521929,
    -1588806.152556665,
  ),
  alaska: wholeGrid(
    'HRRR Alaska',
    '+proj=stere +lat_0=90 +lat_ts=60 +lon_0=-135',
    1299,
    919,
    -3426551.0294707343,
    -4100304.1031459086,
  ),
};
