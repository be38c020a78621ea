import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { jsonLines, stacsmith } from '../../../test/support/cli.ts';
import { freePort } from '../../../test/support/emulators.ts';
import { degreeTile, folderWith, temporaryFolder, walkCatalog } from '../../../test/support/files.ts';
import { startWebStore } from '../../../test/support/web-store.ts';
import { openStorage } from '../open.ts';

let state = 1;
const noise = () => 1 + ((state = (state * 48_271) % 2_147_483_647) % 255);
const large = (west) =>
  degreeTile(0, 0, noise, {
    width: 2048,
    height: 2048,
    tileSize: 128,
    transform: [1 / 2048, 0, west, 0, -1 / 2048, 51],
  });
const SCENE = large(10);
const isPixelRead = ({ url, headers }) => url === '/a.tif' && /=[1-9]\d{4,}/.test(headers.range);

async function serve(interfere, files = { 'a.tif': SCENE }) {
  const store = await startWebStore(files, interfere);
  onTestFinished(store.stop);
  const footprint = async (name = 'a.tif', env = {}) => {
    const { stdout, stderr } = await stacsmith(['footprint', `${store.url}/${name}`], { env });
    return jsonLines(stdout)[0]?.bbox ?? stderr;
  };
  return { ...store, footprint };
}

test('a tiled file is traced from a few ranges', async () => {
  const { footprint, requests } = await serve();
  expect(await footprint()).toEqual([10, 50, 11, 51]);
  expect(
    requests.reduce((sum, { bytes }) => sum + bytes, 0) / SCENE.length,
    '4 tiles of 256, and the header',
  ).toBeLessThan(0.03);
});

test('the rim of a tilted scene takes at most 40 requests, and gives the footprint of the local file', async () => {
  const [side, sine, cosine] = [7801, Math.sin(0.21), Math.cos(0.21)];
  const isValid = (x, y) => Math.abs(x * cosine + y * sine) < 0.4 && Math.abs(y * cosine - x * sine) < 0.41;
  const tilted = degreeTile(0, 0, (x, y) => (isValid(x / side - 0.5, y / side - 0.5) ? noise() : 0), {
    width: side,
    height: side,
    tileSize: 256,
    transform: [1 / side, 0, 10, 0, -1 / side, 51],
  });
  const { url, requests } = await serve(undefined, { 'a.tif': tilted });
  const geometryOf = async (href) => jsonLines((await stacsmith(['footprint', href])).stdout)[0].geometry;
  expect(await geometryOf(`${url}/a.tif`)).toEqual(await geometryOf(`${folderWith({ 'a.tif': tilted })}/a.tif`));
  expect(requests.length).toBeLessThanOrEqual(40);
  expect(requests.reduce((sum, { bytes }) => sum + bytes, 0) / tilted.length).toBeLessThan(0.2);
});

test('a map of classes, whose tiles all pack well, is still known from its corners', async () => {
  const classes = degreeTile(0, 0, (x, y) => 1 + (((x >> 4) * (y >> 4)) % 7), {
    width: 4096,
    height: 4096,
    tileSize: 256,
    transform: [1 / 4096, 0, 10, 0, -1 / 4096, 51],
  });
  const { footprint, requests } = await serve(undefined, { 'a.tif': classes });
  expect(await footprint()).toEqual([10, 50, 11, 51]);
  expect(requests.reduce((sum, { bytes }) => sum + bytes, 0) / classes.length).toBeLessThan(0.3);
});

test('reads that lie close together are one request, and at most 32 requests run at once', async () => {
  let [open, most] = [0, 0];
  const { url, requests } = await serve(async () => {
    most = Math.max(most, ++open);
    await new Promise((resolve) => setTimeout(resolve, 50));
    open--;
  });
  const source = await (await openStorage({ uri: url })).open({ path: 'a.tif', size: SCENE.length, modified: 0 });
  const offsets = [5000, 0, 100, ...Array.from({ length: 50 }, (_, i) => 200_000 + 70_000 * i)];
  const parts = await Promise.all(offsets.map((offset) => source.read(offset, 100)));
  expect(parts).toEqual(offsets.map((offset) => SCENE.subarray(offset, offset + 100)));
  expect(requests.map(({ headers }) => headers.range)).toContain('bytes=0-5099');
  expect(requests).toHaveLength(51);
  expect(most).toBeLessThanOrEqual(32);
});

test('a server that ignores Range is read once', async () => {
  const { footprint, requests } = await serve(({ headers }) => void delete headers.range);
  expect(await footprint()).toEqual([10, 50, 11, 51]);
  expect(
    requests.filter(({ url }) => url === '/a.tif'),
    'one for its size, and one for its bytes',
  ).toHaveLength(2);
});

test('a server that sends less than was asked, and says so, is asked for the rest', async () => {
  const shorten = ({ headers }) =>
    void (headers.range = headers.range.replace(
      /(\d+)-(\d+)/,
      (_, first, last) => `${first}-${Math.min(last, Number(first) + 4999)}`,
    ));
  expect(await (await serve(shorten)).footprint()).toEqual([10, 50, 11, 51]);
});

test.each([
  ['an error', (response) => response.writeHead(500).end()],
  ['a reset', (response) => response.socket.resetAndDestroy()],
  ['silence', () => true],
  [
    'a body that stops short',
    (response, [first, last]) =>
      response.writeHead(206, { 'Content-Range': `bytes ${first}-${last}/${SCENE.length}` }).end('x'),
  ],
])('%s is tried again', async (_, fault) => {
  let left = 2;
  const { footprint } = await serve(
    (request, response) => isPixelRead(request) && left-- > 0 && fault(response, request.headers.range.match(/\d+/g)),
  );
  expect(await footprint('a.tif', { STACSMITH_TIMEOUT: '2' })).toEqual([10, 50, 11, 51]);
  expect(left).toBeLessThan(0);
});

test('Retry-After is honoured', async () => {
  const { footprint, requests } = await serve(
    (_, response, number) => number === 1 && response.writeHead(429, { 'Retry-After': '2' }).end(),
  );
  expect(await footprint()).toEqual([10, 50, 11, 51]);
  expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(1990);
});

test('an object that is replaced in mid-read is read again, and one that keeps changing is reported', async () => {
  const [files, next] = [{ 'a.tif': SCENE }, large(20)];
  expect(
    await (await serve((request) => void (isPixelRead(request) && (files['a.tif'] = next)), files)).footprint(),
  ).toEqual([20, 50, 21, 51]);
  const restless = await serve(() => void (files['a.tif'] = Buffer.concat([files['a.tif'], Buffer.alloc(1)])), files);
  expect(await restless.footprint()).toMatch(/a\.tif: it changed while it was being read/);
});

test('a signed URL is read with its signature, and published without it', async () => {
  const { url } = await serve(
    (request, response) => request.url !== '/a%20b.tif?sig=hush' && response.writeHead(403).end(),
    { 'a b.tif': SCENE },
  );
  const output = temporaryFolder();
  const { code, stderr } = await stacsmith(['build', `${url}/a%20b.tif?sig=hush`, '-o', output]);
  expect(code).toBe(0);
  expect(walkCatalog(output).items[0].assets.data.href).toBe(`${url}/a%20b.tif`);
  expect(stderr + JSON.stringify(walkCatalog(output))).not.toContain('hush');
});

test('a missing file, a closed port and a write are each refused in plain words', async () => {
  const { url, footprint } = await serve();
  expect(await footprint('b.tif?sig=hush')).toBe(`error: ${url}/b.tif: it does not exist. Check the path.\n`);
  expect((await stacsmith(['footprint', `http://127.0.0.1:${await freePort()}/a.tif`])).stderr).toMatch(
    /cannot be reached \(ECONNREFUSED\)/,
  );
  expect((await stacsmith(['build', `${url}/a.tif`, '-o', `${url}/catalog`])).stderr).toMatch(/can only be read/);
});

test.each(['a%2Bb.tif', 'a+b.tif', 'a+b%2Bc%3D%2c.tif', 'a%2Bb.tif?sig=x'])(
  '%s is requested as it is written',
  async (name) => {
    const [written] = name.split('?');
    const onlySo = ({ url }, response) => url.split('?')[0] !== `/${written}` && response.writeHead(404).end();
    const { footprint, url, requests } = await serve(onlySo, { [decodeURIComponent(written)]: degreeTile() });
    expect(await footprint(name)).toEqual([10, 50, 11, 51]);
    expect(requests.map((request) => request.url.split('?')[0])).toContain(`/${written}.aux.xml`);
    const output = temporaryFolder();
    await stacsmith(['build', `${url}/${name}`, '-o', output]);
    expect(walkCatalog(output).items[0].assets.data.href).toBe(`${url}/${written}`);
  },
);

test.each([true, false])(
  'an answer with Content-Encoding: gzip is unpacked (ranges honoured: %s)',
  async (hasRanges) => {
    const packed = gzipSync(SCENE);
    const { footprint } = await serve(
      (request, response) => {
        response.setHeader('Content-Encoding', 'gzip');
        if (!hasRanges) delete request.headers.range;
      },
      { 'a.tif': packed },
    );
    expect(await footprint()).toEqual([10, 50, 11, 51]);
  },
);
