import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { decodeField } from '../electron/formats/grib/decode.ts';
import { pictureOf } from '../electron/formats/grib/picture.ts';
import { projectorFor } from '../shared/crs/projector.ts';
import { toNative } from '../shared/footprint/trace.ts';
import { groundDistance, LON_LAT } from '../shared/geometry/surface.ts';
import { addressesOf } from '../shared/grib/addresses.ts';
import { jsonLines, run, stacsmith } from '../test/support/cli.ts';
import { folderWith, readJson, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { INDEX, MESSAGES } from '../test/support/grib.ts';
import { traceFile } from '../test/support/rasters.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { CORPUS, python } from './support.ts';

const files = path.join(CORPUS, 'grib', 'files');
const expected = readJson(CORPUS, 'grib', 'expected.json');
const WAVE = path.join(files, 'gfswave.t18z.atlocn.0p16.f001.grib2');
const layersIn = async (file) => jsonLines((await stacsmith(['grib', file])).stdout);
const gdalInfo = async (name) =>
  JSON.parse((await run('gdalinfo', ['-json', '-checksum', name], { env: { GDAL_PAM_ENABLED: 'NO' } })).stdout);

test('the corpus builds Items with the right footprints, messages and times, and GDAL’s grid', async () => {
  const output = temporaryFolder();
  expect((await stacsmith(['build', files, '-o', output])).code).toBe(0);
  expect(
    await python('check_catalog.py', null, path.join(output, 'catalog.json'), path.join(CORPUS, 'schemas')),
  ).toMatchObject({ items: Object.keys(expected).length, faults: [] });
  for (const { geometry, bbox, properties, assets } of walkCatalog(output).items) {
    const name = path.basename(assets.data.href);
    const { shape, messages } = expected[name];
    expect(await python('check_geometry.py', [{ ...expected[name], name, geometry, bbox }])).toEqual([]);
    expect(properties, name).toMatchObject({
      'proj:shape': shape,
      'forecast:reference_datetime': messages[0].reference,
      datetime: messages.at(-1).valid,
    });
    expect(Object.values(assets.data['grib:layers'])).toMatchObject(
      messages.map(({ start_byte, byte_size }) => ({ start_byte, byte_size })),
    );
    const [c, a, b, f, d, e] = JSON.parse(
      (await run('gdalinfo', ['-json', path.join(files, name)])).stdout,
    ).geoTransform;
    [a, b, c, d, e, f].forEach((value, i) =>
      expect(Math.abs(properties['proj:transform'][i] - value), name).toBeLessThan(a / 100),
    );
  }
});

test('--idx reproduces NOAA’s index from the headers alone', async () => {
  const folder = folderWith({ 'wave.grib2': fs.readFileSync(WAVE) });
  expect((await stacsmith(['grib', '--idx', path.join(folder, 'wave.grib2')])).stdout).toBe(
    fs.readFileSync(`${WAVE}.idx`, 'utf8'),
  );
});

test.each(fs.readdirSync(path.join(CORPUS, 'grib', 'indexes')))(
  '%s keeps every layer, and names every variable that NCEP does',
  async (name) => {
    const file = path.join(CORPUS, 'grib', 'indexes', name);
    const layers = await layersIn(file);
    expect(layers).toHaveLength(fs.readFileSync(file, 'utf8').trim().split('\n').length);
    expect(
      layers.filter(
        ({ variable, description, forecast_layer_type: type }) =>
          type === 'other' || (!description && !variable.startsWith('var ')),
      ),
    ).toEqual([]);
  },
);

test('GDAL opens the right layer from each address, on disk and over HTTP', async () => {
  const folder = folderWith({
    'a.grib2': Buffer.concat(MESSAGES),
    'wave.grib2': fs.readFileSync(WAVE),
    'alone.idx': INDEX,
  });
  const store = await startWebStore({
    'wave.grib2': fs.readFileSync(WAVE),
    'wave.grib2.idx': fs.readFileSync(`${WAVE}.idx`),
  });
  onTestFinished(store.stop);
  const [made, wave] = ['a.grib2', 'wave.grib2'].map((name) => path.join(folder, name));
  for (const [href, local, source, chosen] of [
    [made, made, path.join(folder, 'alone.idx'), [0, 1, 2, 3]],
    [wave, wave, wave, [0, 9, 18]],
    [`${store.url}/wave.grib2`, wave, wave, [4]],
  ]) {
    const [layers, { bands }] = [await layersIn(source), await gdalInfo(local)];
    expect(new Set(bands.map(({ checksum }) => checksum)).size).toBe(layers.length);
    for (const i of chosen)
      for (const address of Object.values(addressesOf(href, layers[i])))
        expect(
          (await gdalInfo(address)).bands.map(({ checksum }) => checksum),
          address,
        ).toEqual([bands[i].checksum]);
  }
});

describe('grids written by ecCodes', () => {
  let made;
  beforeAll(async () => {
    made = await python('make_gribs.py', null, temporaryFolder());
  });

  test('each cell lies where ecCodes puts it, in every scan order', async () => {
    for (const { file, cells, points, shape } of made.cases) {
      const { grid } = (await traceFile(file)).trace;
      expect([grid.height, grid.width]).toEqual(shape);
      cells.forEach(([row, column], i) => {
        const place = projectorFor(grid.crs).toLonLat(...toNative(grid, [column + 0.5, grid.height - row - 0.5]));
        expect.soft(groundDistance(LON_LAT, place, points[i]), path.basename(file)).toBeLessThan(10);
      });
    }
  });

  test('each value is drawn where ecCodes puts it', async () => {
    const mercator = (latitude) => Math.log(Math.tan(Math.PI / 4 + (latitude * Math.PI) / 360));
    for (const { file, points } of made.cases) {
      const {
        box: [west, south, east, north],
        width,
        height,
        range,
        levels,
      } = pictureOf(await decodeField(fs.readFileSync(file)));
      const misses = points.filter(([lon, lat, value]) => {
        const x = Math.floor((width * ((lon - west + 360) % 360)) / (east - west));
        const y = Math.floor((height * (mercator(north) - mercator(lat))) / (mercator(north) - mercator(south)));
        return Buffer.from(levels, 'base64')[y * width + x] !== 1 + Math.round((254 * value) / range[1]);
      });
      expect.soft(misses.length, path.basename(file)).toBe(0);
    }
  });

  test('whole Gaussian grids, regular or reduced, cover the Earth', async () => {
    expect(jsonLines((await stacsmith(['footprint', ...made.whole])).stdout).map(({ bbox }) => bbox)).toEqual(
      made.whole.map(() => [-180, -90, 180, 90]),
    );
  });
});
