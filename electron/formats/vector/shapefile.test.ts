import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { buildWith } from '../../../test/support/cli.ts';
import { readFeatures } from '../../../test/support/features.ts';
import { FAULTS, walkCatalog } from '../../../test/support/files.ts';

/** Three points, with two columns whose names are unmarked GBK. */
const sites = () =>
  Object.fromEntries(
    ['shp', 'shx', 'dbf', 'prj'].map((ending) => [
      `sites.${ending}`,
      fs.readFileSync(path.join(FAULTS, 'files', 'shp-gbk-unmarked', `sites.${ending}`)),
    ]),
  );

function named(hex, { mark = 0, cpg } = {}) {
  const files = { ...sites(), ...(cpg && { 'sites.cpg': cpg }) };
  files['sites.dbf'].fill(0, 32, 43).fill(0, 64, 75).write(hex, 32, 'hex');
  files['sites.dbf'].write('n', 64);
  files['sites.dbf'][29] = mark;
  return files;
}

test.each([
  ['Shift-JIS by the option', named('96bc914f'), 'Shift-JIS', '名前'],
  ['Windows-1251 by the option, over the usual Western mark', named('c8ecff', { mark: 87 }), 'Windows-1251', 'Имя'],
  ['a .cpg over the option', named('c3fbb3c6', { cpg: '936\r\n' }), 'Windows-1251', '名称'],
  ['the option over a .cpg that is wrong', named('c3fbb3c6', { cpg: 'UTF-8' }), 'GBK', '名称'],
  ['the header’s mark', named('c3fbb3c6', { mark: 77 }), undefined, '名称'],
  ['the Western mark', named('48f66865', { mark: 87 }), undefined, 'Höhe'],
  ['unmarked UTF-8 that is cut within a letter', named('e5908de7a7b0e5908de7'), undefined, '名称名'],
])('column names are decoded: %s', async (_how, files, encoding, name) => {
  expect(await readFeatures(files, { encoding })).toMatchObject({ names: [name, 'n', 'geometry'], codes: [] });
});

test.each([
  ['unmarked', sites()],
  ['marked as Western', named('c3fbb3c6', { mark: 87 })],
  ['in a zip', { 'sites.zip': zipSync(sites()) }],
])('names that cannot be decoded are a warning: %s', async (_how, files) => {
  const { notes, names } = await readFeatures(files);
  expect(notes).toMatchObject([{ code: 'bad-encoding', fix: expect.stringContaining('--encoding') }]);
  expect(names.join()).not.toContain('\ufffd');
});

test('a second build notices the encoding', async () => {
  const { out, again, stderr } = await buildWith(sites(), { item: { include: ['vectors'] } });
  expect(stderr).toContain('footprint.encoding');
  expect((await again('--encoding', 'gbk')).stderr).not.toContain('footprint.encoding');
  expect(walkCatalog(out).items[0].properties['table:columns']).toMatchObject([{ name: '名称' }, { name: '面积' }, {}]);
  expect(await again('--encoding', 'klingon')).toMatchObject({ code: 2, stderr: expect.stringContaining('like GBK') });
});

test.each([
  ['shp', 4],
  ['shp', 16],
  ['shp', 28],
  ['shp', 60],
  ['shp', Infinity],
  ['shx', 8],
  ['shx', Infinity],
  ['dbf', 10],
  ['dbf', 150],
  ['dbf', Infinity],
])('a .%s whose last %d bytes are zeros is an error', async (ending, count) => {
  const files = sites();
  const bytes = files[`sites.${ending}`];
  bytes.fill(0, Math.max(0, bytes.length - count));
  await expect(readFeatures(files)).rejects.toThrow(/zeros .*header/);
});
