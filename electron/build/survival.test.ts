import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { BIN, jsonLines, run, stacsmith, startStacsmith, until } from '../../test/support/cli.ts';
import { degreeTile, folderWith, snapshot, temporaryFolder, walkCatalog } from '../../test/support/files.ts';

const COUNT = 600;
const data = folderWith(
  Object.fromEntries(
    Array.from({ length: COUNT }, (_, i) => [`s${String(i).padStart(3, '0')}_20240101.tif`, degreeTile(i / 7)]),
  ),
);
const itemFile = (output, i) =>
  path.join(output, path.basename(data), ...[1, 2].map(() => `s${String(i).padStart(3, '0')}_20240101`)) + '.json';
let wanted;

async function built(...flags) {
  const output = temporaryFolder();
  await stacsmith(['build', data, '-o', output, ...flags]);
  return output;
}

function expectWhole(output) {
  for (const text of Object.values(snapshot(output))) JSON.parse(text);
  expect(walkCatalog(output).items).toHaveLength(COUNT);
}

beforeAll(async () => {
  wanted = snapshot(await built('-d', 2));
});

test('killed again and again, a rebuild leaves the catalog whole, and the same command finishes it', async () => {
  const output = await built();
  const args = ['build', data, '-o', output, '-d', 2];
  for (const index of [1, 150, 400, COUNT - 1]) {
    const { child, finished } = startStacsmith(args);
    await until(
      () => fs.readFileSync(itemFile(output, index), 'utf8') === wanted[path.relative(output, itemFile(output, index))],
    );
    child.kill('SIGKILL');
    await finished;
    expectWhole(output);
  }
  expect((await stacsmith(args)).code).toBe(0);
  expect(snapshot(output)).toEqual(wanted);
});

test('a first build that is killed resumes without reading again what it had read', async () => {
  const output = temporaryFolder();
  const args = ['build', data, '-o', output, '-d', 2];
  const { child, finished } = startStacsmith(args);
  await until(() => fs.existsSync(itemFile(output, 200)));
  child.kill('SIGKILL');
  await finished;
  expect(Number(/(\d+) needed no reading/.exec((await stacsmith(args)).stderr)[1])).toBeGreaterThan(200);
  expect(snapshot(output)).toEqual(wanted);
});

test.runIf(process.platform !== 'win32')(
  'when writes start to fail, the catalog stays whole and the build resumes',
  async () => {
    const output = await built();
    const args = ['build', data, '-o', output, '-d', 2];
    // A limit on the size of files fails writes as a full disk does, and needs no privileges.
    const limited = await run('sh', ['-c', 'ulimit -f 400; exec "$@"', 'sh', process.execPath, BIN, ...args]);
    expect(limited).toMatchObject({ code: 2, stderr: expect.stringMatching(/cannot be written.*same command again/) });
    expectWhole(output);
    expect((await stacsmith(args)).code).toBe(0);
    expect(snapshot(output)).toEqual(wanted);
  },
);

test.runIf(process.platform !== 'win32')('two builds cannot write one output', async () => {
  const output = temporaryFolder();
  const first = startStacsmith(['build', data, '-o', output, '-d', 2]);
  await until(() => fs.statSync(path.join(output, '.stacsmith', 'lock'), { throwIfNoEntry: false })?.size);
  first.child.kill('SIGSTOP');
  const second = await stacsmith(['build', data, '-o', output]);
  first.child.kill('SIGCONT');
  expect(second).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`another build (process ${first.child.pid}`),
  });
  expect((await first.finished).code).toBe(0);
  expect(snapshot(output)).toEqual(wanted);
});

test('failures are listed with their causes, and retried alone', async () => {
  const folder = folderWith({
    'a_20240101.tif': degreeTile(1),
    'b_20240101.tif': '',
    'c_20240101.tif': '',
    'd_20240101.tif': degreeTile(4),
  });
  const output = temporaryFolder();
  const build = (...flags) => stacsmith(['build', folder, '-o', output, ...flags]);
  expect(await build()).toMatchObject({ code: 1, stderr: expect.stringContaining('--retry-failed') });
  const failures = () =>
    jsonLines(fs.readFileSync(path.join(output, '.stacsmith', 'failures.ndjson'), 'utf8')).map(({ file, cause }) => [
      path.basename(file)[0],
      cause,
    ]);
  expect(failures()).toEqual([
    ['b', 'it is empty'],
    ['c', 'it is empty'],
  ]);
  folderWith({ 'b_20240101.tif': degreeTile(2), 'new_20240101.tif': degreeTile(5) }, folder);
  expect((await build('--retry-failed')).stderr).toContain('3 Items: 1 written, 2 needed no reading, 1 error.');
  expect(failures()).toEqual([['c', 'it is empty']]);
  folderWith({ 'c_20240101.tif': degreeTile(3) }, folder);
  expect((await build('--retry-failed')).code).toBe(0);
  expect(walkCatalog(output).items.map(({ bbox }) => bbox[0])).toEqual([1, 2, 3, 4]);
});
