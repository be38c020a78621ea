import { numberIn } from './positions.ts';
import type { Sheet } from './sheets.ts';

const LEAST_CELLS = 9;

/** True for text that begins as GDAL's XYZ raster does: x, y and a value, cell by cell along a row or a column. */
export async function startsAsGrid({ header, columns, delimiter, skipped, rows }: Sheet): Promise<boolean> {
  if (!delimiter || header.length !== 3 || columns.kind === 'geometry') return false;
  for await (const some of rows()) {
    const cells = some.slice(skipped, skipped + LEAST_CELLS).map((row) => row.map((cell) => numberIn(cell, true)));
    const isAlong = (at: number): boolean => cells[0][at] === cells[1][at] && cells[1][at] === cells[2][at];
    const isNumeric = cells.length === LEAST_CELLS && cells.flat().every(Number.isFinite);
    return isNumeric && (isAlong(columns.x.at) || isAlong(columns.y.at));
  }
  return false;
}
