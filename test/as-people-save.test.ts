import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readTable } from '../electron/sources/table/table.ts';
import { parseRecipe } from '../shared/recipe/parse.ts';
import { decodeText } from '../shared/text.ts';
import { valueOf } from '../shared/values/values.ts';
import { buildWith, stacsmith } from './support/cli.ts';
import { degreeTile, folderWith, readJson, walkCatalog } from './support/files.ts';
import { INDEX, MESSAGES } from './support/grib.ts';

const FORMS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 with CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252 and blank lines': (text) =>
    Buffer.from(`\n${text.replaceAll('\n', '\n\n').replaceAll('€', '\x80')}`, 'latin1'),
};

test.each(Object.keys(FORMS))('every kind of text file reads the same with %s', async (form) => {
  const title = 'Café 5 €';
  const item = {
    type: 'Feature',
    stac_version: '1.1.0',
    id: title,
    geometry: null,
    properties: { datetime: '2024-01-01T00:00:00Z' },
    links: [],
    assets: {},
  };
  const cwd = folderWith({ 'data/a.tif': degreeTile(), 'g.grib2': Buffer.concat(MESSAGES) });
  const texts = {
    'r.yaml': `id: r\ncollections:\n- id: c\n  title: ${title}\n  asset_storage: [{uri: data}]\n  chunk_storage: {uri: set, use_existing: true}\n  item: {pattern: '{id}.*', table: {uri: t.csv}, lookups: [{property: mission, xpath: //m}]}\n`,
    't.csv': `id,title\na,${title}\n`,
    'data/a.xml': `<r>\n<m>${title}</m></r>`,
    'set/assets/all/s/0/uris-list.csv': `${cwd}/data/a.tif\n${cwd}/data/a.xml\n`,
    'g.grib2.idx': INDEX,
    'i.ndjson': `${JSON.stringify(item)}\n`,
    'p.json': JSON.stringify({ features: [item] }, undefined, 1),
  };
  folderWith(Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, FORMS[form](text)])), cwd);
  const output = async (line) => {
    const { code, stdout, stderr } = await stacsmith(line.split(' '), { cwd });
    expect(code, stderr).toBe(0);
    return stdout;
  };
  await output('build r.yaml -o out');
  expect(walkCatalog(path.join(cwd, 'out'))).toMatchObject({
    collections: [{ title }],
    items: [{ properties: { title, mission: title } }],
  });
  expect(await output('grib g.grib2.idx --idx')).toBe(INDEX);
  expect(await output('validate i.ndjson --offline')).toContain('"valid"');
  expect(JSON.parse(await output('task run validate p.json')).features).toEqual([item]);
});

test('a code page is taken from XML’s declaration, and never guessed beyond Western text', () => {
  const word = '\xcc\xee\xf1\xea\xe2\xe0';
  expect(decodeText(Buffer.from(`<?xml version="1.0" encoding="windows-1251"?>${word}`, 'latin1'))).toContain('Москва');
  expect(() => decodeText(Buffer.from(`id\n${word}`, 'latin1'), 't.csv')).toThrow(
    /t.csv is not UTF-8, and line 2.*code page/,
  );
});

test('UTF-8 with a stray byte is refused, with its line', () => {
  const bytes = Buffer.concat([Buffer.from('Café\nb'), Buffer.from([0xe9])]);
  expect(() => decodeText(bytes, 't.csv')).toThrow('t.csv is UTF-8, but line 2 has a byte that is not');
});

test.each([
  'gsd,id,datetime\n1234.5,a,2024-05-01',
  'id,gsd,datetime\na,1234.5,2024-05-01',
  'sep=;\nid;gsd;datetime\na;1234,5;20240501',
  'Scenes, spring;;\n;;\nID;GSD;DateTime\nA;1.234,5;1 May 2024\n;;',
  'Survey of 2024\n\nid\tgsd\tdatetime\n a \t1234,5\t2024/05/01',
  ',,,\n,id,gsd,datetime\n,a,"1,234.5","May 1, 2024"',
])('the table %j', async (text) => {
  const row = (await readTable({ uri: path.join(folderWith({ 't.csv': text }), 't.csv') }))(['a']);
  expect(Object.entries(row).map(([name, cell]) => [name, valueOf(name, cell)])).toEqual([
    ['gsd', 1234.5],
    ['datetime', '2024-05-01T00:00:00Z'],
  ]);
});

test('a recipe takes other spellings, and says which are ambiguous', () => {
  const read = (footprint, since = '1 May 2024') =>
    parseRecipe(
      `id: r\ncollections:\n- {id: c, asset_storage: [{uri: d, chunks: {options: {since: ${since}}}}], footprint: {${footprint}}}`,
      'r.yaml',
    ).recipe.collections[0].footprint;
  expect(read("shape: Outline, holes: Yes, simplify_tolerance: '0,01'")).toEqual({
    shape: 'outline',
    holes: true,
    simplify_tolerance: 0.01,
  });
  expect(() => read("densification_distance: '1,500'")).toThrow(/line 3.*ambiguous/);
  expect(() => read('', '01/05/2024')).toThrow(/since.*ambiguous/);
});

test.runIf(process.platform !== 'win32')(
  'awkward names, a loop of links and Windows paths end in hrefs that resolve',
  async () => {
    const names = ['a b', 'é', 'x#1', '100%', 'a%20b', 'why?', 'Case', 'case', '-r', '$(touch x)'].map(
      (name) => `d #?%/${name}_20240101.tif`,
    );
    const { folder, out, again } = await buildWith(Object.fromEntries(names.map((name, i) => [name, degreeTile(i)])), {
      asset_storage: [{ uri: '.\\data' }],
    });
    fs.symlinkSync('..', path.join(folder, 'data', 'd #?%', 'loop'));
    expect((await again()).code).toBe(0);
    await stacsmith(['copy', 'out\\catalog.json', 'copy ü#'], { cwd: folder });
    for (const root of [out, path.join(folder, 'copy ü#')]) {
      const { items, files } = walkCatalog(root);
      expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.length);
      for (const [i, { assets, bbox }] of items.entries())
        expect(fs.readFileSync(path.resolve(files[i], '..', assets.data.href)).equals(degreeTile(bbox[0]))).toBe(true);
    }
  },
);

test('a catalog with backslashes, or stored gzipped, opens', async () => {
  const { out } = await buildWith({ 'a_20240101.tif': degreeTile() });
  folderWith(
    {
      'catalog.json': gzipSync(
        JSON.stringify({ ...readJson(out, 'catalog.json'), links: [{ rel: 'child', href: '.\\c\\collection.json' }] }),
      ),
    },
    out,
  );
  expect((await stacsmith(['info', path.join(out, 'catalog.json')])).stdout).toContain('ITEMS: 1');
});
