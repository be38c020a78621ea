import path from 'node:path';
import { expect, test } from 'vitest';
import { placesIn } from '../../../shared/footprint/locate.ts';
import { degreeTile, folderWith, RASTERS } from '../../../test/support/files.ts';
import { traceFile } from '../../../test/support/rasters.ts';
import { openDataset as openRaster } from '../../formats/open.ts';
import { fileNamedBy } from '../../sources/files/named-file.ts';
import { Painter } from './painter.ts';
import { Picture } from './picture.ts';
import { tileOf } from './tile.ts';

test('a tile shows each pixel where Web Mercator has it, also past 180°', async () => {
  const folder = folderWith({ 'a.tif': degreeTile(180, 0, (x, y) => (x + y) % 2) });
  const raster = await openRaster(await fileNamedBy({ uri: path.join(folder, 'a.tif') }), {});
  const rgba = await tileOf(
    new Picture([{ painter: new Painter(await raster.pixels()), grid: raster.grid }]),
    { z: 8, x: 0, y: 127 },
    false,
  );
  raster.close();
  const isValid = (i) => {
    const lon = (((i % 256) + 0.5) * 360) / 65536;
    const lat = (Math.atan(Math.sinh(((255.5 - (i >> 8)) * 2 * Math.PI) / 65536)) * 180) / Math.PI;
    return lon < 1 && lat < 1 && (Math.floor(lon * 32) + Math.floor((1 - lat) * 32)) % 2 === 1;
  };
  expect(Array.from({ length: 65536 }, (_, i) => i).filter((i) => isValid(i) !== (rgba[4 * i + 3] === 255))).toEqual(
    [],
  );
});

test('the far side of the Earth is not on a geostationary disk', async () => {
  const { grid } = (await traceFile(path.join(RASTERS, 'geostationary-disk.tif'), { shape: 'extent' })).trace;
  const below = grid.crs.parameters.lon_0;
  expect([...placesIn(grid, [below, below + 180], [0])]).toEqual([
    expect.closeTo(grid.width / 2, 1),
    expect.closeTo(grid.height / 2, 1),
    NaN,
    NaN,
  ]);
});
