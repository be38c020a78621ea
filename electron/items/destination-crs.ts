import type { Crs } from '../../shared/crs/crs.ts';
import { withDatumShiftNear } from '../../shared/crs/epsg.ts';
import { parseCrs } from '../../shared/crs/parse.ts';
import { shapeOf } from '../../shared/footprint/shape.ts';
import type { Trace } from '../../shared/footprint/trace.ts';

/** The CRS that `dst_crs` names, with the datum shift that holds where the trace lies. */
export function destinationCrs(text: string | undefined, trace: Trace): Crs | undefined {
  if (!text) return undefined;
  const crs = parseCrs(text);
  if (crs.epsg && crs.epsg === trace.grid.crs.epsg) return trace.grid.crs;
  const { placement } = shapeOf(trace);
  return withDatumShiftNear(crs, placement.sample(placement.anchor).point);
}
