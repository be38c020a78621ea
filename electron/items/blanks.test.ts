import { expect, test } from 'vitest';
import { buildWith } from '../../test/support/cli.ts';
import { degreeTile, walkCatalog } from '../../test/support/files.ts';
import { initAndBuild } from '../../test/support/products.ts';
import { FUNCTIONS } from '../expressions/functions.ts';

const nested = (path, content) => path.split('/').reduceRight((inner, name) => `<${name}>${inner}</${name}>`, content);

test('a blank costs the fields that read it, with a warning that quotes it, and never the Item', async () => {
  const blanks = ['<v>NaN</v>', '<v/>', '<v unit="deg"/>', '<v unit="deg"> -nan </v>', '<v>N/A</v>'];
  const files = blanks.flatMap((element, i) => [
    [`s${i}_20240501.tif`, degreeTile()],
    [`s${i}_20240501.xml`, `<m>${element}<sound>4</sound></m>`],
  ]);
  const computed = {
    'view:sun_azimuth': '$v',
    'view:sun_elevation': '90 - $v',
    'view:off_nadir': '$v > 0 ? $v',
    'our:number': '$number($v)',
    'our:mean': '$average([$v, 1])',
    'our:pair': '[1, -$v]',
    'our:day': '$add(properties.datetime, $v)',
    expires: '$date($v)',
    gsd: '$file("*.xml").m.sound',
  };
  const { code, stderr, out } = await buildWith(Object.fromEntries(files), {
    item: {
      pattern: '{id}_{datetime}.*',
      values: { v: '$file("*.xml").m.v' },
      computed,
      lookups: [{ property: 'eo:cloud_cover', xpath: '/m/v' }],
    },
  });
  expect(code, stderr).toBe(0);
  const { items } = walkCatalog(out);
  const set = ({ properties }) => [...Object.keys(computed), 'eo:cloud_cover'].filter((name) => name in properties);
  expect(items.map(set)).toEqual(blanks.map(() => ['gsd']));
  expect(stderr).toMatch(/view:sun_azimuth: it reads “NaN”, so it is not set.*view:sun_elevation.*expires/);
  expect(stderr).toMatch(/“NaN”, so eo:cloud_cover is not set/);
});

test('a Sentinel-2 product with NaN for its sun and heights in its footprint is an Item', async () => {
  const product = 'S2A_MSIL2A_20240501T103021_N0510_R108_T32UNA_20240501T150000.SAFE';
  const { built, items } = await initAndBuild({
    [`${product}/MTD_MSIL2A.xml`]: nested(
      'Level-2A_User_Product/Geometric_Info/Product_Footprint/Product_Footprint/Global_Footprint/EXT_POS_LIST',
      '50 10 0 50 11 0\n51 11 0 51 10.5 0 51 10 0 50 10 0 ',
    ),
    [`${product}/GRANULE/L2A_T32UNA_A046000_20240501T103500/MTD_TL.xml`]: nested(
      'Level-2A_Tile_ID/Geometric_Info/Tile_Angles/Mean_Sun_Angle',
      '<ZENITH_ANGLE unit="deg">NaN</ZENITH_ANGLE><AZIMUTH_ANGLE unit="deg">NaN</AZIMUTH_ANGLE>',
    ),
  });
  expect(
    items.map(({ bbox }) => bbox),
    built.stderr,
  ).toEqual([[10, 50, 11, 51]]);
  expect(Object.keys(items[0].properties).filter((name) => name.startsWith('view:'))).toEqual([]);
  expect(built.stderr).toMatch(/warning: .*view:sun_azimuth: it reads “NaN”.*view:sun_elevation/);
});

test.each([
  ['pairs whose count three divides', '0 0 0 1 1 1 1 2 2 0 0 0', '0,0 0,1 1,1 1,2 2,0 0,0'],
  ['triples whose count two divides', '5 6 9 5 7 8 4 7 7 5 6 9', '5,6 5,7 4,7 5,6'],
  ['an open line at one height', '5 6 0 5 7 0 4 7 0 4 6 0', '5,6 5,7 4,7 4,6'],
  ['an open line with srsDimension', { '#text': '5 6 1 5 7 2', '@srsDimension': '3' }, '5,6 5,7'],
])('$positions reads %s', (_, list, expected) => expect(FUNCTIONS.positions(list).join(' ')).toBe(expected));

test('$positions refuses a list that lacks a number', () => {
  expect(() => FUNCTIONS.positions('5 6 5 7 4 7 5')).toThrow(/not a list of positions/);
});

test('each resolution of the Copernicus DEM has its gsd', async () => {
  const names = ['03', '04', '10', '30', 'COG_30'].map((step, i) => `Copernicus_DSM_${step}_N50_00_E01${i}_00_DEM`);
  const { items } = await initAndBuild(Object.fromEntries(names.map((name, i) => [`${name}.tif`, degreeTile(10 + i)])));
  expect(items.map(({ collection, id, properties }) => [collection, id, properties.gsd])).toEqual(
    [10, 12, 30, 90, 90].map((gsd, i) => ['cop-dem', names[i], gsd]),
  );
});
