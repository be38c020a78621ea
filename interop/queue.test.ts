import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { buildWith, stacsmith, startStacsmith, until } from '../test/support/cli.ts';
import { freePort, listening } from '../test/support/emulators.ts';
import { degreeTile, folderWith, snapshot, temporaryFolder, walkCatalog } from '../test/support/files.ts';

const tiles = Array.from({ length: 900 }, (_, i) => [`data/${i % 6}/s${i}_20240101.tif`, degreeTile(i / 7)]);
const collection = {
  id: 'c',
  asset_storage: [{ uri: 'data', chunks: { options: { chunk_length: 70 }, splits: [{ depth: 1 }] } }],
};
const folder = folderWith({
  ...Object.fromEntries(tiles),
  'data/3/empty.tif': '',
  'r.json': JSON.stringify({ id: 'r', collections: [collection] }),
});
const recipe = path.join(folder, 'r.json');
let redis, queue;

beforeAll(async () => {
  redis = await listening('redis-server', (port) => [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--save',
    '',
    '--requirepass',
    'hush',
  ]);
  queue = `redis://:hush@127.0.0.1:${redis.port}`;
});
afterAll(() => redis.stop());

async function startWorker(...flags) {
  const worker = startStacsmith(['worker', '--queue', queue, '--threads', 1, ...flags]);
  onTestFinished(() => worker.child.kill('SIGKILL'));
  await until(() => worker.output.stderr.includes('Taking work'));
  return worker;
}

test('two workers, one killed in mid-chunk, give the same catalog as a local build', async () => {
  const [local, queued] = [temporaryFolder(), temporaryFolder()];
  await stacsmith(['build', recipe, '-o', local]);
  const [doomed, survivor] = [await startWorker(), await startWorker()];
  const build = stacsmith(['build', recipe, '-o', queued, '--queue', queue]);
  await until(() => doomed.output.stderr.includes('Started chunk'));
  doomed.child.kill('SIGKILL');
  expect(await build).toMatchObject({ code: 1, stderr: expect.stringContaining('empty.tif: it is empty') });
  expect(snapshot(queued)).toEqual(snapshot(local));
  const started = (worker) => worker.output.stderr.match(/^Started .*/gm);
  expect(started(survivor), 'the chunk in hand was done again').toContain(started(doomed).at(-1));
  expect(
    [...started(doomed), ...started(survivor)].filter((line) => line.includes('split')).length,
  ).toBeGreaterThanOrEqual(6);
  survivor.child.kill('SIGTERM');
  expect(await survivor.finished).toMatchObject({ code: 0, stderr: expect.not.stringContaining('hush') });
});

test('a build with no worker says so, and goes on when one comes', async () => {
  const output = temporaryFolder();
  const build = startStacsmith(['build', path.join(folder, 'data', '0'), '-o', output, '--queue', queue]);
  await until(() => build.output.stderr.includes('no worker is taking work'));
  await startWorker();
  expect(await build.finished).toMatchObject({ code: 0, stderr: expect.not.stringContaining('hush') });
  expect(walkCatalog(output).items).toHaveLength(150);
});

test('a queue that cannot be used is named, without its password', async () => {
  for (const url of [`redis://:wrong@127.0.0.1:${redis.port}`, `redis://:wrong@127.0.0.1:${await freePort()}`]) {
    const { code, stderr } = await stacsmith(['build', recipe, '-o', temporaryFolder(), '--queue', url]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining(`the queue at ${url.replace(':wrong@', '')} cannot be used`),
    ]);
  }
});

test('workers run a recipe’s tasks, and its modules only with their own consent', async () => {
  const module = "export default { name: 'm', version: '1', process: ({ items, stamp }) => items.map(stamp) };";
  const { out, again } = await buildWith(
    { 'a_20240101.tif': degreeTile(), 'm.mjs': module },
    { tasks: [{ name: 'thumbnail' }, { name: './data/m.mjs' }] },
    { flags: ['--allow-modules'] },
  );
  const local = snapshot(out);
  fs.rmSync(out, { recursive: true });
  const wary = await startWorker();
  expect(await again('--allow-modules', '--queue', queue)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('would run the code in'),
  });
  wary.child.kill();
  await wary.finished;
  await startWorker('--allow-modules');
  expect((await again('--allow-modules', '--queue', queue)).code).toBe(0);
  expect(snapshot(out)).toEqual(local);
  expect(Object.keys(local)).toContain('c/a_20240101/thumbnail.png');
});
