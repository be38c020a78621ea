import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { tarOf, zipOf } from '../../../test/support/archives.ts';
import { BIN, run, startStacsmith, until } from '../../../test/support/cli.ts';
import { degreeTile, folderWith, temporaryFolder } from '../../../test/support/files.ts';
import { startWebStore } from '../../../test/support/web-store.ts';
import { openStorage } from '../open.ts';
import { scratchFolder } from './scratch-folder.ts';

const MB = 1 << 20;
const BIG = Object.fromEntries(['a', 'b', `${'long/'.repeat(30)}é`].map((name) => [name, randomBytes(3 * MB)]));
const SMALL = { 'a.tif': 'first'.repeat(3000), 'b.tif': 'second'.repeat(3000) };

afterEach(() => vi.unstubAllEnvs());

async function read(storage, name, offset = 0, length = Infinity) {
  const source = await storage.open(await storage.stat(name));
  return Buffer.from(await source.read(offset, Math.min(length, source.size)).finally(() => source.close()));
}

const local = (files) => openStorage({ uri: folderWith(files) });

async function onTheWeb(files, check) {
  const web = await startWebStore(files);
  try {
    await check(await openStorage({ uri: web.url }), () => web.requests.reduce((sum, { bytes }) => sum + bytes, 0));
  } finally {
    web.stop();
  }
}

/** A zip in which every member has this value at an offset of its directory record. */
function withDirectoryField(zip, offset, write) {
  const changed = Buffer.from(zip);
  for (let at = changed.indexOf('PK\x01\x02'); at >= 0; at = changed.indexOf('PK\x01\x02', at + 1))
    write(changed, at + offset);
  return changed;
}

test.each([
  ['a.zip', () => zipOf(BIG, { level: 0 }), 70_000],
  ['a.tar', () => tarOf(BIG), 70_000],
  // The start of a compressed member is unpacked by itself.
  ['a.zip', () => zipOf(BIG), 400_000],
])('the start of a member of %s is read by range', async (name, pack, mostBytes) => {
  await onTheWeb({ [name]: await pack() }, async (storage, bytesRead) => {
    const last = Object.keys(BIG)[2];
    expect(await read(storage, `${name}!/${last}`, 100, 1000)).toEqual(BIG[last].subarray(100, 1100));
    expect(bytesRead()).toBeLessThan(mostBytes);
    expect((await read(storage, `${name}!/b`)).equals(BIG.b)).toBe(true);
  });
});

test('a tar.gz is fetched once, however many members are read at a time, and not at all for a later listing', async () => {
  const packed = gzipSync(tarOf({ ...BIG, 'a_20240101.tif': degreeTile() }));
  await onTheWeb({ 'a.tar.gz': packed }, async (storage, bytesRead) => {
    const [cwd, uri] = [temporaryFolder(), storage.uriOf('a.tar.gz')];
    for (const said of ['1 written', '1 needed no reading']) {
      // The usual helper would audit the catalog, and so fetch the archive again.
      expect((await run(process.execPath, [BIN, 'build', uri, '-o', 'out'], { cwd })).stderr).toContain(said);
      expect(bytesRead() / packed.length).toBeCloseTo(1, 4);
    }
    const all = await Promise.all(Object.keys(BIG).map((name) => read(storage, `a.tar.gz!/${name}`)));
    expect(Buffer.concat(all).equals(Buffer.concat(Object.values(BIG)))).toBe(true);
    expect(bytesRead() / packed.length).toBeCloseTo(2, 4);
  });
});

test('scratch space keeps to its limit, and what it dropped is unpacked again', async () => {
  vi.stubEnv('STACSMITH_SCRATCH_GB', '0.008');
  const storage = await local({ 'a.zip': await zipOf(BIG), 'all.tgz': gzipSync(tarOf(BIG)) });
  for (const name of [...Object.keys(BIG), 'a']) {
    expect((await read(storage, `a.zip!/${name}`)).equals(BIG[name])).toBe(true);
    const sizes = fs.readdirSync(scratchFolder()).map((each) => fs.statSync(path.join(scratchFolder(), each)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(8e6);
  }
  await expect(storage.stat('all.tgz!/a')).rejects.toThrow(/limit of 0.008 GB of scratch space/);
});

test('nothing unpacked outlasts a run, one that is interrupted, or the run after one that is killed', async () => {
  const packed = gzipSync(tarOf({ ...BIG, 'a_20240101.tif': degreeTile() }));
  let isStalled = true;
  const web = await startWebStore(
    { 'a.tgz': packed },
    ({ headers }) => isStalled && /=[1-9]/.test(headers.range ?? ''),
  );
  const TMPDIR = temporaryFolder();
  const left = () => fs.readdirSync(TMPDIR).filter((name) => name.includes('unpacked'));
  const start = () => startStacsmith(['footprint', `${web.url}/a.tgz`], { env: { TMPDIR } });
  try {
    for (const [signal, count] of [
      ['SIGINT', 0],
      ['SIGKILL', 1],
    ]) {
      const { child, finished } = start();
      await until(() => left().length > 0);
      child.kill(signal);
      await finished;
      expect([child.signalCode, left().length]).toEqual([signal, count]);
    }
    isStalled = false;
    expect([(await start().finished).code, left()]).toEqual([0, []]);
  } finally {
    web.stop();
  }
});

const TAR = tarOf(SMALL);

test.each([
  ['a.zip', () => zipOf(SMALL, { password: 'p' }), /^it is encrypted/],
  ['a.zip', () => zipOf(SMALL, { password: 'p', zipCrypto: true }), /^it is encrypted/],
  [
    'a.zip',
    async () => withDirectoryField(await zipOf(SMALL), 10, (zip, at) => zip.writeUInt16LE(12, at)),
    /compressed with bzip2/,
  ],
  [
    'a.zip',
    async () => withDirectoryField(await zipOf(SMALL), 24, (zip, at) => zip.writeUInt32LE(2e9, at)),
    /500 times its own size/,
  ],
  ['a.zip', () => '', /^it is empty/],
  ['a.zip', () => '<!DOCTYPE html><title>Please log in</title>', /not a zip, as its name says, but text/],
  ['a.zip', () => TAR, /not a zip, as its name says, but a plain tar/],
  ['a.tar', () => gzipSync(TAR), /not a plain tar, as its name says, but gzipped/],
  ['a.tar.gz', () => TAR, /not gzipped, as its name says, but a plain tar/],
  ['a.tar', () => TAR.subarray(0, 512 + 15_360), /cut short: it has no end mark/],
  ['a.tar', () => TAR.subarray(0, 20_000), /cut short: it ends .* short of b\.tif/],
  ['a.tar', () => Buffer.from(TAR).fill(0, 9000), /cut short: its members end .* before the file does/],
  ['a.tar.gz', () => gzipSync(TAR).subarray(0, -4), /cut short/],
  ['a.tar.gz', () => gzipSync(tarOf({ zeros: Buffer.alloc(120e6) })), /500 times its own size/],
])('an archive that cannot be listed says why: %s, %#', async (name, pack, cause) => {
  const storage = await local({ [name]: await pack() });
  await expect(storage.remarksOn(await storage.stat(name))).rejects.toThrow(cause);
});

test('a tar that is padded to whole records is sound', async () => {
  const storage = await local({ 'a.tar': Buffer.concat([TAR], 4 * 10_240) });
  expect(String(await read(storage, 'a.tar!/b.tif'))).toBe(SMALL['b.tif']);
});

test.each([
  [16, 7, /checksum/, 0],
  [16, 7, /checksum/, 6],
  [24, 100, /past the size that its zip states/, 6],
])('a member that is not what its zip states is damaged', async (offset, value, cause, level) => {
  const storage = await local({
    'a.zip': withDirectoryField(await zipOf(SMALL, { level }), offset, (zip, at) => zip.writeUInt32LE(value, at)),
  });
  await expect(read(storage, 'a.zip!/a.tif')).rejects.toThrow(cause);
});

test('two members of one name are left out, since GDAL and tar would take different ones', async () => {
  const storage = await local({
    'a.tar': tarOf([
      ['a.tif', 'old'],
      ['b.tif', 'same'],
      ['a.tif', 'newer'],
      ['b.tif', 'same'],
    ]),
  });
  expect(await storage.remarksOn(await storage.stat('a.tar'))).toMatchObject([
    { severity: 'error', cause: expect.stringMatching(/left out: a\.tif$/) },
  ]);
  expect([await storage.stat('a.tar!/a.tif'), String(await read(storage, 'a.tar!/b.tif'))]).toEqual([
    undefined,
    'same',
  ]);
});

test('an archive is never written to', async () => {
  const storage = await local({ 'a.tar': TAR });
  await expect(storage.write('a.tar!/c.json', '{}')).rejects.toThrow(/never changed/);
  await expect(storage.remove('a.tar!/a.tif')).rejects.toThrow(/never changed/);
  expect(fs.readdirSync(storage.uri)).toEqual(['a.tar']);
});
