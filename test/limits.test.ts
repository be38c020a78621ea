import fs from 'node:fs';
import path from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { stacsmith } from './support/cli.ts';
import { degreeTile, folderWith } from './support/files.ts';

/** A tile with the one value of each of these tags replaced. */
function tileWith(tags, tail = Buffer.alloc(0)) {
  const tiff = Buffer.concat([degreeTile(10, 50, () => 1, { tileSize: 32 }), tail]);
  const directory = tiff.readUInt32LE(4);
  for (let i = 0, at = directory + 2; i < tiff.readUInt16LE(directory); i++, at += 12) {
    const value = tags[tiff.readUInt16LE(at)];
    if (value === undefined) continue;
    tiff.writeUInt16LE(4, at + 2);
    tiff.writeUInt32LE(value < 0 ? tiff.length + value : value, at + 8);
  }
  return tiff;
}

const bomb = deflateSync(Buffer.alloc(64e6));
const recipe = (collection) =>
  JSON.stringify({ id: 'r', collections: [{ id: 'c', asset_storage: [{ uri: '.' }], ...collection }] });
const aliases = [...'bcdefghi'].map((name, i) => `${name}: &${name} [${Array(9).fill(`*${'abcdefgh'[i]}`)}]`);
const slow = 'a'.repeat(60);

test.each([
  ['a large document', 'validate big.json', {}, /big.json.* over the limit of 500 MB/],
  ['deep JSON', 'validate f.json', { 'f.json': '['.repeat(5e6) }, /f.json.*nested deeper/],
  [
    'deep objects',
    'task run validate f.json',
    { 'f.json': `${'{"a":'.repeat(1e5)}1${'}'.repeat(1e5)}` },
    /f.json.*nested deeper/,
  ],
  ['deep YAML', 'build r.yaml -o o', { 'r.yaml': `a: ${'['.repeat(1e6)}` }, /r.yaml.*nested deeper/],
  ['YAML that holds itself', 'build r.yaml -o o', { 'r.yaml': 'a: &a [*a]' }, /r.yaml.*nested deeper/],
  ['YAML aliases', 'build r.yaml -o o', { 'r.yaml': ['a: &a [1]', ...aliases].join('\n') }, /r.yaml.*aliases/],
  ['a vast raster', 'footprint f.tif', { 'f.tif': tileWith({ 256: 4e9, 257: 4e9 }) }, /f.tif.*over the limit/],
  ['a vast block', 'footprint f.tif', { 'f.tif': tileWith({ 322: 1e6, 323: 1e6 }) }, /f.tif.*the limit is 1 GB/],
  [
    'a block that unpacks too far',
    'footprint f.tif',
    { 'f.tif': tileWith({ 324: -bomb.length, 325: bomb.length }, bomb) },
    /f.tif.*cannot be decompressed/,
  ],
  ['densifying', 'footprint f.tif -d 1000000000', { 'f.tif': degreeTile() }, /f.tif.*the limit is 500000/],
  [
    'XML entities',
    'footprint f.tif',
    { 'f.tif': degreeTile(), 'f.tif.aux.xml': '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>' },
    /f.tif.*XML entities/,
  ],
  [
    'a slow filter',
    'build r.json -o o',
    {
      [`${slow}.tif`]: '',
      'r.json': recipe({ asset_storage: [{ uri: '.', chunks: { options: { matches: '(a+)+$' } } }] }),
    },
    /runs past the limit/,
  ],
  [
    'a slow name pattern',
    'build r.json -o o',
    { [`${slow}.tif`]: '', 'r.json': recipe({ item: { pattern: `${'*a'.repeat(20)}b` } }) },
    /runs past the limit/,
  ],
  [
    'a slow matcher',
    'task run add-raster p.json',
    {
      'p.json': JSON.stringify({
        features: [{ type: 'Feature', id: `${slow}!` }],
        process: { upload_options: { collections: { c: "$[?(@.id =~ '(a+)+$')]" } } },
      }),
    },
    /runs past the limit/,
  ],
])('%s is refused, within a small heap and before a watchdog', async (_, line, files, message) => {
  const cwd = folderWith({ ...files, 'big.json': '' });
  if (line.includes('big')) fs.truncateSync(path.join(cwd, 'big.json'), 501e6);
  const { code, stderr } = await stacsmith(line.split(' '), {
    cwd,
    env: { NODE_OPTIONS: '--max-old-space-size=128' },
    timeout: 60_000,
  });
  expect([code > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
});

const BAD = { empty: '', truncated: '{"type":"Feat', 'of another type': degreeTile() };
const READERS = [
  'footprint f.nc',
  'grib f.grib2',
  'grib f.idx',
  'build f.yaml -o o',
  'validate f.json',
  'validate f.ndjson',
  'validate f.parquet',
  'copy f.json o',
  'task run validate f.json',
];

test.each(READERS)('%s names a file that is empty, truncated or of another type', async (line) => {
  const name = /f\.\w+/.exec(line)[0];
  for (const contents of Object.values(BAD).slice(0, name === 'f.nc' ? 2 : 3)) {
    const { code, stderr } = await stacsmith(line.split(' '), { cwd: folderWith({ [name]: contents }) });
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(name)]);
    expect(stderr).not.toMatch(/\n +at |report it/);
  }
});
