import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openDataset } from '../electron/formats/open.ts';
import { Sampler } from '../electron/pixels/view/sampler.ts';
import { lattice } from '../electron/pixels/view/painter.ts';
import { fileNamedBy } from '../electron/sources/files/named-file.ts';
import { run, stacsmith } from '../test/support/cli.ts';
import { RASTERS, temporaryFolder } from '../test/support/files.ts';
import { traceFile } from '../test/support/rasters.ts';
import { CORPUS } from './support.ts';

const EXACT = '-co REVERSIBLE=YES -co QUALITY=100';

async function translated(from, name, options, folder = temporaryFolder()) {
  const file = path.join(folder, name);
  expect(await run('gdal_translate', ['-q', ...options.split(' ').filter(Boolean), from, file])).toMatchObject({
    code: 0,
  });
  return file;
}

async function valuesOf(file) {
  const dataset = await openDataset(await fileNamedBy({ uri: file }), {});
  const [{ image }, values] = [await dataset.pixels(), []];
  for (let band = 0; band < image.bands; band++)
    await new Sampler().each(image, band, lattice(97, 89), (point, value) => (values[band * 97 * 89 + point] = value));
  dataset.close();
  return values;
}

test.each([
  ['lzw.tif', `${EXACT} -co BLOCKXSIZE=96 -co BLOCKYSIZE=80`],
  [
    'lzw.tif',
    `${EXACT} -co BLOCKXSIZE=128 -co BLOCKYSIZE=128 -co TLM=YES -co PLT=YES -co TILEPARTS=RESOLUTIONS -co PROGRESSION=RPCL`,
  ],
  ['lzw.tif', `${EXACT} -ot Int16 -scale 0 1 -300 -299 -co GeoJP2=NO`],
  ['lzw.tif', '-co QUALITY=20 -co GMLJP2=NO'],
  ['lzw.tif', `${EXACT} -co CODEC=J2K`],
  ['alpha.tif', `${EXACT} -co BLOCKXSIZE=100 -co BLOCKYSIZE=100`],
  ...['LRCP', 'RLCP', 'RPCL', 'PCRL', 'CPRL'].map((order) => [
    'lzw.tif',
    `${EXACT} -b 1 -b 1 -b 1 -b 1 -b 1 -scale_4 0 1 0 3 -scale_5 0 1 0 2 -co QUALITY=5,30,100 -co PROGRESSION=${order} -co BLOCKXSIZE=150 -co BLOCKYSIZE=130 -co RESOLUTIONS=4 -co PRECINCTS={64,64},{32,32},{32,32},{16,16} -co CODEBLOCK_WIDTH=8 -co SOP=YES -co EPH=YES`.replace(
      '-co QUALITY=100 ',
      '',
    ),
  ]),
  ['lzw.tif', `${EXACT} -b 1 -b 1 -scale_2 0 1 0 2 -co CODEBLOCK_STYLE=BYPASS -co TILEPARTS=COMPONENTS`],
  ['lzw.tif', '-b 1 -b 1 -b 1 -b 1 -co CODEBLOCK_STYLE=TERMALL -co QUALITY=30'],
  ['antimeridian-lon-170-190.tif', `${EXACT} -co GeoJP2=NO`],
  ['rotated.tif', `${EXACT} -co GeoJP2=NO -co GMLJP2V2_DEF=YES`],
  ['pixel-is-point.tif', `${EXACT} -co GMLJP2=NO`],
])('%s with %s reads as GDAL reads it', async (name, options) => {
  const file = await translated(
    path.join(RASTERS, name),
    options.includes('J2K') ? 'a.j2k' : 'a.jp2',
    `-of JP2OpenJPEG ${options}`,
  );
  const tiff = await translated(file, 'a.tif', '');
  const [ours, theirs] = [await traceFile(file), await traceFile(tiff)];
  expect(ours.trace.rings).toEqual(theirs.trace.rings);
  expect(ours.bands).toEqual(theirs.bands);
  expect(ours.trace.grid.crs.epsg).toBe(theirs.trace.grid.crs.epsg);
  ours.trace.grid.transform.forEach((value, i) => expect(value).toBeCloseTo(theirs.trace.grid.transform[i], 6));
  const [own, wanted] = [await valuesOf(file), await valuesOf(tiff)];
  // Two builds of a lossy decoder may round differently.
  expect(Math.max(...own.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThanOrEqual(
    options.includes(EXACT) ? 0 : 1,
  );
});

test('a Sentinel-2 band is traced as its GeoTIFF is, with no GDAL on the path', async () => {
  const folder = path.join(CORPUS, 'rasters', 'public');
  const file = path.join(
    folder,
    fs.readdirSync(folder).find((name) => name.endsWith('.jp2')),
  );
  const tiff = await translated(file, 'a.tif', '');
  const [ours, theirs] = await Promise.all(
    [file, tiff].map((each) => stacsmith(['footprint', each, '-n', 0], { env: { PATH: '' } })),
  );
  expect(JSON.parse(ours.stdout).geometry).toEqual(JSON.parse(theirs.stdout).geometry);
  expect(await valuesOf(file)).toEqual(await valuesOf(tiff));
});

test('one huge tile is traced at a lower resolution, and says so', async () => {
  const large = '-outsize 6000 6000';
  const file = await translated(
    path.join(RASTERS, 'lzw.tif'),
    'a.jp2',
    `-of JP2OpenJPEG ${EXACT} ${large} -ot Byte -scale 0 1 0 1 -co BLOCKXSIZE=6000 -co BLOCKYSIZE=6000`,
  );
  const [ours, theirs] = [
    await traceFile(file),
    await traceFile(await translated(file, 'a.tif', '-co COMPRESS=DEFLATE')),
  ];
  expect(ours.notes[0].cause).toContain('squares of 2 × 2');
  for (const axis of [0, 1])
    for (const most of [Math.min, Math.max]) {
      const [own, wanted] = [ours, theirs].map(({ trace }) => most(...trace.rings[0].map((point) => point[axis])));
      expect(Math.abs(own - wanted)).toBeLessThanOrEqual(4);
    }
});

test('a file cut short anywhere is named as damaged', async () => {
  const file = await translated(path.join(RASTERS, 'lzw.tif'), 'a.jp2', `-of JP2OpenJPEG ${EXACT}`);
  const bytes = fs.readFileSync(file);
  for (const share of [0.005, 0.05, 0.5, 0.99]) {
    fs.writeFileSync(file, bytes.subarray(0, Math.ceil(share * bytes.length)));
    await expect(traceFile(file)).rejects.toThrow('damaged or cut short');
  }
});
