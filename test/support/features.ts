import path from 'node:path';
import { expect } from 'vitest';
import { readRaster } from '../../electron/items/read-raster.ts';
import { fileNamedBy } from '../../electron/sources/files/named-file.ts';
import { toNative } from '../../shared/footprint/trace.ts';
import { folderWith } from './files.ts';

/** What is read from the first of these files, with the box of its outline in its own CRS. */
export async function readFeatures(files, options = {}, part = undefined) {
  const { storage, file } = await fileNamedBy({ uri: path.join(folderWith(files), Object.keys(files)[0]) });
  const read = await readRaster({ storage, file: { ...file, part } }, options, { contents: true });
  const { grid } = read.trace;
  const [[west, north], [east, south]] = [toNative(grid, [0, 0]), toNative(grid, [grid.width, grid.height])];
  return {
    ...read,
    box: [west, south, east, north],
    epsg: grid.crs.epsg,
    rows: read.fields['table:row_count'],
    names: read.fields['table:columns'].map(({ name }) => name),
    codes: read.notes.map(({ code }) => code),
  };
}

export const near = (box, digits = 3) => box.map((side) => expect.closeTo(side, digits));
