import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BIN, buildWith, run, stacsmith, startStacsmith } from './support/cli.ts';
import { startS3 } from './support/emulators.ts';
import { degreeTile, readJson, snapshot, temporaryFolder, walkCatalog } from './support/files.ts';
import { startWebStore } from './support/web-store.ts';

const COUNT = 40;
const TILES = Object.fromEntries(Array.from({ length: COUNT }, (_, i) => [`s${i}_202${i % 3}0101.tif`, degreeTile(i)]));
const shares = (count) =>
  fc.sample(fc.noBias(fc.nat(999)), { seed: Number(process.env.SEED ?? 1), numRuns: count }).map((each) => each / 1000);
/** The hrefs of ndjson are absolute, so the folder's own name is taken out. */
const contentsOf = (cwd) =>
  Object.entries(snapshot(cwd))
    .filter(([name]) => !name.includes('.stacsmith/'))
    .map(([name, text]) => [name, text.replaceAll(path.basename(cwd), '')]);

function copyOf(folder) {
  const copy = temporaryFolder();
  fs.cpSync(folder, copy, { recursive: true, preserveTimestamps: true });
  return copy;
}

function expectWhole(cwd) {
  const { files } = walkCatalog(path.join(cwd, 'out'));
  expect(files.filter((file) => fs.existsSync(path.resolve(file, '..', readJson(file).assets.data.href)))).toHaveLength(
    COUNT,
  );
}

/** Resolves at a command's first change within one of these folders. */
function firstWrite(cwd, finished) {
  const watchers = ['.', 'out', 'out/.stacsmith'].map((name) => fs.watch(path.join(cwd, name)));
  return Promise.race([
    finished,
    ...watchers.map((watcher) => new Promise((resolve) => watcher.once('change', resolve))),
  ]).finally(() => watchers.forEach((watcher) => watcher.close()));
}

test.each([
  'build recipe.json -o out -p 3 --copy-assets --layout ${year} --format tree,ndjson',
  'copy out/catalog.json copy -a',
  'move-assets out/catalog.json',
  'layout out/catalog.json ${year} -a',
])(
  '%s, killed at 25 random moments of its writing, loses nothing, and a rerun gives the same',
  async (line) => {
    const [{ folder }, args] = [await buildWith(TILES), line.split(' ')];
    const attempt = async (killAfterMs) => {
      const cwd = copyOf(folder);
      const { child, finished } = startStacsmith(args, { cwd });
      await firstWrite(cwd, finished);
      const started = Date.now();
      if (killAfterMs !== undefined) await sleep(killAfterMs).then(() => child.kill('SIGKILL'));
      return { cwd, ...(await finished), milliseconds: Date.now() - started };
    };
    const whole = await attempt();
    expect(whole.code, whole.stderr).toBe(0);
    for (const share of shares(25)) {
      const { cwd } = await attempt(share * whole.milliseconds);
      expectWhole(cwd);
      const { code, stderr } = await stacsmith(args, { cwd });
      expect(code, stderr).toBe(0);
      expect(contentsOf(cwd)).toEqual(contentsOf(whole.cwd));
    }
  },
  400_000,
);

test.runIf(process.platform !== 'win32')('an edit in place whose writes start to fail loses nothing', async () => {
  const { folder } = await buildWith(TILES);
  const [cwd, args] = [copyOf(folder), ['layout', 'out/catalog.json', '${year}']];
  // Each Item fits within this limit, and the Collection does not.
  expect(
    await run('sh', ['-c', 'ulimit -f 6; exec "$@"', 'sh', process.execPath, BIN, ...args], { cwd }),
  ).toMatchObject({ code: 2, stderr: expect.stringContaining('cannot be written') });
  expectWhole(cwd);
  for (const each of [cwd, folder]) await stacsmith(args, { cwd: each });
  expect(contentsOf(cwd)).toEqual(contentsOf(folder));
});

test('a thread that crashes costs only the file that crashes it', async () => {
  const module =
    "import fs from 'node:fs'; export default { name: 'm', version: '1', process: ({ items }) => items[0].id.startsWith('s7_') && !fs.existsSync('mended') ? process.exit(1) : items };";
  const { code, stderr, folder, out, again } = await buildWith(
    { ...TILES, 'm.mjs': module },
    { tasks: [{ name: './data/m.mjs' }] },
    { flags: ['--allow-modules'] },
  );
  expect([code, stderr.match(/^error: .*/gm), walkCatalog(out).items.length]).toEqual([
    1,
    [expect.stringContaining('s7_')],
    COUNT - 1,
  ]);
  fs.writeFileSync(path.join(folder, 'mended'), '');
  expect((await again('--allow-modules')).code).toBe(0);
  expectWhole(folder);
});

test('a store that throttles, resets and cuts its answers short gives the same catalog', async () => {
  const [bucket, dice] = [await startS3(), shares(5000)];
  const proxy = await startWebStore({}, (request, response, number) => {
    const die = dice[number % dice.length];
    if (die < 0.06) return request.resume() && response.writeHead(503, { 'Retry-After': '0' }).end();
    if (die < 0.12) return request.socket.destroy();
    return request.pipe(
      http.request(
        bucket.store.endpoint + request.url,
        { method: request.method, headers: request.headers },
        async (answer) => {
          const body = Buffer.concat(await answer.toArray());
          response.writeHead(answer.statusCode, answer.headers);
          if (die < 0.2 && body.length > 1)
            response.write(body.subarray(0, body.length >> 1), () => request.socket.destroy());
          else response.end(body);
        },
      ),
    );
  });
  try {
    for (const [name, tile] of Object.entries(TILES)) await bucket.put(`data/${name}`, tile);
    const local = temporaryFolder();
    await stacsmith(['build', 's3://bucket/data', '--endpoint', bucket.store.endpoint, '-o', local]);
    const { code, stderr } = await stacsmith([
      'build',
      's3://bucket/data',
      '--endpoint',
      proxy.url,
      '-o',
      's3://bucket/out',
    ]);
    expect(code, stderr).toBe(0);
    expect(Object.keys(snapshot(local))).toHaveLength(COUNT + 2);
    for (const [name, text] of Object.entries(snapshot(local))) expect(await bucket.get(`out/${name}`)).toBe(text);
  } finally {
    proxy.stop();
    await bucket.stop();
  }
});
