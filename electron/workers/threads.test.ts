import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { until } from '../../test/support/cli.ts';
import { degreeTile, folderWith } from '../../test/support/files.ts';
import { Threads } from './threads.ts';

const folder = folderWith({
  'a_20240101.tif': degreeTile(),
  'spin.mjs':
    "import fs from 'node:fs'; export default { name: 'spin', version: '1', process() { fs.writeFileSync(new URL('started', import.meta.url), ''); for (;;); } };",
});
const file = { path: 'a_20240101.tif', size: degreeTile().length, modified: 0 };
const jobs = [{ id: 'a', chunk: '', store: { uri: folder }, assets: [{ key: 'data', uri: file.path, file }] }];
const batch = {
  goal: { kind: 'item', destination: folder, publishing: {}, scratch: folder },
  collection: 'c',
  options: {},
  jobs,
};

test('a thread that is ended in the middle of a job rejects it, and the next threads work', async () => {
  const threads = new Threads(1);
  const ended = threads.run({ ...batch, tasks: [{ name: path.join(folder, 'spin.mjs') }] }).then(() => 'done', String);
  await until(() => fs.existsSync(path.join(folder, 'started')));
  await threads.close();
  expect(await ended).toMatch(/Terminating/);
  const next = new Threads(1);
  expect(await next.run(batch)).toMatchObject([{ items: [{ bbox: [10, 50, 11, 51] }] }]);
  await next.close();
});

// Node aborts the whole process if a thread is ended while it requires an ES module.
test('threads can be ended at any moment of loading their code', async () => {
  for (let wait = 0; wait < 400; wait += 10) {
    const threads = new Threads(2);
    const outcome = threads.run(batch).then(([{ items }]) => items[0].id, String);
    await new Promise((resolve) => setTimeout(resolve, wait));
    await threads.close();
    expect(await outcome).toMatch(/^a$|Terminating/);
  }
});
