import fs from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../storage/local/atomic.ts';
import { makeFolder } from '../storage/local/disk.ts';
import { homeFolder } from '../storage/locations.ts';
import { epsgKeys, writeGeoTiff, type Drawing } from './write-geotiff.ts';

const SIDE = 768;
const MODIS_TILE_METRES = 1_111_950.5197665;
const MODIS_RADIUS = 6_371_007.181;
const SINUSOIDAL_KEYS: Drawing['geoKeys'] = {
  1024: 1,
  1025: 1,
  2048: 32767,
  2050: 32767,
  2054: 9102,
  2056: 32767,
  2057: [MODIS_RADIUS],
  2058: [MODIS_RADIUS],
  3072: 32767,
  3074: 32767,
  3075: 24,
  3076: 9001,
  3082: [0],
  3083: [0],
  3088: [0],
};

/** `isValid` takes coordinates that run from -1 to 1 across the scene. */
function scene(
  geoKeys: Drawing['geoKeys'],
  west: number,
  north: number,
  metres: number,
  isValid: (x: number, y: number) => boolean,
): Drawing {
  const pixel = (column: number, row: number): number => {
    const [x, y] = [(2 * column + 1) / SIDE - 1, (2 * row + 1) / SIDE - 1];
    return isValid(x, y) ? 128 + 60 * Math.sin(9 * x + 3 * Math.cos(7 * y)) + 40 * Math.cos(11 * y - 4 * x) : 0;
  };
  return { width: SIDE, height: SIDE, transform: [metres / SIDE, 0, west, 0, -metres / SIDE, north], geoKeys, pixel };
}

function tilted(degrees: number, halfWidth: number, halfLength: number): (x: number, y: number) => boolean {
  const [sine, cosine] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return (x, y) => Math.abs(x * cosine + y * sine) < halfWidth && Math.abs(y * cosine - x * sine) < halfLength;
}

const SCENES: Record<string, Drawing> = {
  'antimeridian_20240603.tif': scene(epsgKeys(32660), 200_000, 7_700_000, 921_600, tilted(-18, 0.62, 0.8)),
  'north-pole_20240604.tif': scene(
    epsgKeys(3413),
    -900_000,
    1_200_000,
    2_304_000,
    (x, y) => Math.hypot(x, y) < 0.8 + 0.13 * Math.sin(3 * Math.atan2(y, x)),
  ),
  'sinusoidal-tile_20240602.tif': scene(
    SINUSOIDAL_KEYS,
    6 * MODIS_TILE_METRES,
    6 * MODIS_TILE_METRES,
    MODIS_TILE_METRES,
    () => true,
  ),
  'tilted-swath_20240601.tif': scene(epsgKeys(32633), 40_000, 7_300_000, 921_600, tilted(13, 0.5, 0.88)),
};

/** Draws the sample scenes that are not there yet, and returns their folder. */
export function ensureSample(): string {
  const folder = path.join(homeFolder(), 'sample');
  makeFolder(folder);
  for (const [name, drawing] of Object.entries(SCENES)) {
    const [file, draft] = [path.join(folder, name), path.join(folder, `.${process.pid}-${name}`)];
    if (fs.existsSync(file)) continue;
    fs.writeFileSync(draft, writeGeoTiff(drawing));
    writeAtomically(file, { file: draft });
  }
  return folder;
}
