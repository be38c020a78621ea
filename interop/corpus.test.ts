import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { splitAtAntimeridian } from '../shared/geometry/antimeridian.ts';
import { lonLatBox } from '../shared/geometry/extent.ts';
import { toPolygons } from '../shared/geometry/geojson.ts';
import { jsonLines, stacsmith } from '../test/support/cli.ts';
import { readJson, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { pixelArea, traceFile } from '../test/support/rasters.ts';
import { CORPUS, python } from './support.ts';

const rasters = path.join(CORPUS, 'rasters');
const expected = readJson(rasters, 'expected.json');
const readable = Object.keys(expected).filter((name) => !expected[name].refuse);

test('every footprint of the corpus is right, and every refusal names its file', async () => {
  const { code, stdout, stderr } = await stacsmith(['footprint', ...Object.keys(expected)], { cwd: rasters });
  const features = jsonLines(stdout);
  expect(features.map(({ properties }) => properties.href)).toEqual(readable);
  const cases = features.map(({ properties: { href }, geometry, bbox }) => ({
    ...expected[href],
    name: href,
    geometry,
    bbox,
  }));
  expect(await python('check_geometry.py', cases)).toEqual([]);
  for (const [name, { refuse }] of Object.entries(expected))
    if (refuse) expect(stderr).toMatch(new RegExp(`${name}.*${refuse}`));
  expect(code).toBe(1);
});

test.each(readable.filter((name) => name.startsWith('public')))('%s has the pixels that GDAL finds', async (name) => {
  const file = path.join(rasters, name);
  expect(pixelArea(await traceFile(file))).toBe(expected[name].hullAreaPixels);
  expect(pixelArea(await traceFile(file, { shape: 'outline', holes: true }))).toBe(expected[name].validPixels);
});

test.each(['public', 'made'])(
  'the %s scenes build a catalog that passes the schemas and that pystac walks',
  async (kind) => {
    const output = temporaryFolder();
    const { code } = await stacsmith(['build', path.join(rasters, kind), '-o', output]);
    expect(code, 'each folder has a file to refuse').toBe(1);
    const names = readable.filter((name) => name.startsWith(kind));
    const report = await python(
      'check_catalog.py',
      null,
      path.join(output, 'catalog.json'),
      path.join(CORPUS, 'schemas'),
    );
    expect(report).toEqual({ items: names.length, faults: [], type: 'SELF_CONTAINED' });
    const cases = walkCatalog(output).items.map(({ id, geometry, bbox, assets, properties }) => {
      const row = expected[`${kind}/${path.basename(assets.data.href)}`];
      if (row.epsg && properties['proj:transform']) expect(properties['proj:code'], id).toBe(`EPSG:${row.epsg}`);
      // int64.tif was stored as unsigned, and GDAL reads it so.
      expect(assets.data.bands[0].data_type).toBe(id === 'int64' ? 'uint64' : row.dtype);
      return { ...row, name: id, geometry, bbox };
    });
    expect(await python('check_geometry.py', cases)).toEqual([]);
  },
);

test('a COG is told from a plain GeoTIFF', async () => {
  expect((await traceFile(path.join(rasters, 'public/dataset_cog.tif'))).mediaType).toContain('cloud-optimized');
  expect((await traceFile(path.join(rasters, 'public/byte.tif'))).mediaType).toBe('image/tiff; application=geotiff');
});

test('polygons split at the antimeridian as the antimeridian package splits them', async () => {
  const folder = path.join(CORPUS, 'antimeridian');
  const cases = fs.readdirSync(path.join(folder, 'output')).map((name) => {
    const geometry = splitAtAntimeridian(readJson(folder, 'input', name), {
      trustWinding: name.includes('both-poles'),
    });
    return {
      name,
      geometry,
      bbox: lonLatBox(toPolygons(geometry)),
      sameAs: readJson(folder, 'output', name),
      within: 1e-6,
    };
  });
  expect(cases.length).toBeGreaterThan(10);
  expect(await python('check_geometry.py', cases)).toEqual([]);
});
