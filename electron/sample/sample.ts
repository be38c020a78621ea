import fs from 'node:fs';
import path from 'node:path';
import { threaded } from '../runtime/threaded.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { makeFolder } from '../storage/local/disk.ts';
import { homeFolder } from '../storage/local/home.ts';
import { COVERS, landscape } from './landscape.ts';
import { epsgKeys, writeGeoTiff } from './write-geotiff.ts';

const SIDE = 512;
export const BANDS = ['red', 'green', 'blue', 'nir'];
/** The scale of the bands: reflectance per unit of a stored byte. */
export const SCALE = 0.002;

interface Scene {
  epsg: number;
  west: number;
  north: number;
  metres: number;
  /** True where a pixel holds data. `x` and `y` run from -1 to 1 across the raster. */
  isValid(x: number, y: number): boolean;
}

function tilted(degrees: number, halfWidth: number, halfLength: number): Scene['isValid'] {
  const [sine, cosine] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return (x, y) => Math.abs(x * cosine + y * sine) < halfWidth && Math.abs(y * cosine - x * sine) < halfLength;
}

const SCENES: Record<string, Scene> = {
  baikal_20240601: { epsg: 32648, west: 60_000, north: 6_750_000, metres: 921_600, isValid: tilted(13, 0.55, 0.86) },
  chukotka_20240603: { epsg: 32660, west: 200_000, north: 7_700_000, metres: 921_600, isValid: tilted(-18, 0.62, 0.8) },
  lena_20240602: { epsg: 32651, west: 40_000, north: 7_400_000, metres: 921_600, isValid: tilted(16, 0.55, 0.84) },
  pole_20240604: { epsg: 3413, west: -1_800_000, north: 2_100_000, metres: 3_686_400, isValid: tilted(32, 0.45, 0.82) },
};

function filesOf({ epsg, west, north, metres, isValid }: Scene, seed: number): Record<string, Buffer | string> {
  const { covers, light } = landscape(SIDE, seed, epsg === SCENES.pole_20240604.epsg);
  const layer = (valueAt: (at: number) => number): Buffer =>
    writeGeoTiff({
      width: SIDE,
      height: SIDE,
      transform: [metres / SIDE, 0, west, 0, -metres / SIDE, north],
      geoKeys: epsgKeys(epsg),
      pixel: (column, row) =>
        isValid((2 * column + 1) / SIDE - 1, (2 * row + 1) / SIDE - 1) ? valueAt(row * SIDE + column) : 0,
    });
  const band = (index: number): Buffer =>
    layer((at) => Math.min(255, 1 + (COVERS[covers[at]].reflectance[index] * light[at]) / SCALE));
  const snow = (100 * covers.filter((cover) => COVERS[cover].name === 'snow').length) / covers.length;
  return {
    ...Object.fromEntries(BANDS.map((name, index) => [`${name}.tif`, band(index)])),
    'cover.tif': layer((at) => COVERS[covers[at]].value),
    'metadata.xml': `<?xml version="1.0"?>
<Scene>
  <Acquisition><Satellite>demo-${1 + (seed % 2)}</Satellite><Orbit>${4021 + 14 * seed}</Orbit></Acquisition>
  <Sun><Elevation unit="deg">${(52.4 - 7.3 * seed).toFixed(1)}</Elevation><Azimuth unit="deg">${(158.2 + 4.1 * seed).toFixed(1)}</Azimuth></Sun>
  <Quality><CloudCover>${(0.4 + 0.9 * seed).toFixed(1)}</CloudCover><SnowCover>${snow.toFixed(1)}</SnowCover></Quality>
</Scene>
`,
  };
}

/** Draws the sample scenes that are not there yet, and returns their folder. */
export const ensureSample = threaded('ensureSample', async (): Promise<string> => {
  const folder = path.join(homeFolder(), 'demo');
  makeFolder(folder);
  for (const [seed, [name, scene]] of Object.entries(SCENES).entries()) {
    const fileOf = (ending: string): string => path.join(folder, `DEMO_${name}_${ending}`);
    if (
      [...BANDS.map((band) => `${band}.tif`), 'cover.tif', 'metadata.xml'].every((ending) =>
        fs.existsSync(fileOf(ending)),
      )
    )
      continue;
    for (const [ending, contents] of Object.entries(filesOf(scene, seed))) {
      const draft = path.join(folder, `.${process.pid}-${ending}`);
      fs.writeFileSync(draft, contents);
      writeAtomically(fileOf(ending), { file: draft });
    }
  }
  return folder;
});
