import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith, stacsmith } from '../../test/support/cli.ts';
import { startAzure } from '../../test/support/emulators.ts';
import {
  degreeTile,
  folderWith,
  rampTile,
  readJson,
  ROOT,
  snapshot,
  temporaryFolder,
  walkCatalog,
} from '../../test/support/files.ts';
import { startWebStore } from '../../test/support/web-store.ts';
import { createItem, footprint } from '../library.ts';
import { defineTask, runPayload, z } from '../task.ts';

const EXAMPLE = path.join(ROOT, 'examples', 'soundings.ts');
const itemOf = (id, assets) => ({
  type: 'Feature',
  stac_version: '1.1.0',
  id,
  geometry: null,
  links: [],
  properties: { datetime: '2024-05-01T00:00:00Z' },
  assets: Object.fromEntries(Object.entries(assets).map(([key, href]) => [key, { href, roles: ['data'] }])),
});
const running = (process, payload, options) =>
  runPayload(defineTask({ name: 't', version: '2', process }), payload, { onProblem: () => undefined, ...options });

test('a payload goes from stdin, by its href, to stdout; one bad Item stops no other', async () => {
  const process = [
    {
      workflow_options: { precision: 0, shape: 'hull' },
      tasks: { 'update-geometry': { precision: 5, skip_errors: false } },
      collection_matchers: [{ type: 'jsonpath', pattern: "$[?(@.id == 'a')]", collection_name: 'first' }],
    },
    [{ later: 1 }],
  ];
  const cwd = folderWith({
    'in/a.tif': rampTile(),
    'in/p.json': JSON.stringify({
      id: 'p',
      own: 1,
      process,
      features: [itemOf('gone', { data: 'gone.tif' }), itemOf('a', { data: 'a.tif' })],
    }),
  });
  const { code, stdout, stderr } = await stacsmith(['task', 'run', 'update-geometry'], {
    cwd,
    input: '{"href":"in/p.json"}',
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('gone.tif: it does not exist')]);
  expect(JSON.parse(stdout)).toMatchObject({
    own: 1,
    process,
    features: [{ geometry: null }, { collection: 'first', bbox: [10.03125, 50, 11, 51] }],
  });
});

test('a work folder loses only what the task made, and --local keeps that too', async () => {
  const payload = {
    features: [itemOf('a', { data: 'a.tif' })],
    process: [{ upload_options: { path_template: 'up/${id}' } }],
  };
  const cwd = folderWith({ 'a.tif': degreeTile(), 'p.json': JSON.stringify(payload), 'work/items/a/mine.txt': 'mine' });
  expect(
    (await stacsmith(['task', 'run', 'thumbnail', 'p.json', '--workdir', 'work', '--output', 'out.json'], { cwd }))
      .code,
  ).toBe(0);
  expect(snapshot(path.join(cwd, 'work'))).toEqual({ 'items/a/mine.txt': 'mine' });
  expect(fs.readFileSync(readJson(cwd, 'out.json').features[0].assets.thumbnail.href, 'latin1')).toMatch(/^.PNG/);
  await stacsmith(['task', 'run', 'cogify', 'p.json', '--local'], { cwd });
  expect(readJson(cwd, 'local-output', 'output-payload.json').features[0].assets.data).toMatchObject({
    href: path.join(cwd, 'local-output/items/a/data.tif'),
    type: expect.stringContaining('cloud-optimized'),
  });
});

test('options are checked, and a task can refuse its input', async () => {
  const task = defineTask({
    name: 't',
    version: '1',
    options: z.object({ size: z.number() }),
    validate: () => false,
    process: () => [],
  });
  const payload = { process: { tasks: [{ name: 't', parameters: { size: 1 } }] } };
  await expect(runPayload(task, {})).rejects.toThrow('size: it is missing');
  await expect(runPayload(task, payload)).rejects.toThrow('refuses');
  expect(await runPayload(task, payload, { validate: false })).toEqual({ ...payload, features: [] });
});

test('downloads follow their configuration', async () => {
  const store = await startWebStore({ 'x/a.txt': Buffer.from('x'), 'y/a.txt': Buffer.from('y') });
  const item = itemOf('i', { x: `${store.url}/x/a.txt`, y: `${store.url}/y/a.txt`, gone: `${store.url}/gone.txt` });
  item.assets.gone.alternate = { mirror: { href: item.assets.y.href } };
  const downloaded = async (config) => {
    const workdir = temporaryFolder();
    await running(async ({ download }) => [await download(item, config)], {}, { workdir, saveWorkdir: true });
    const { 'item.json': saved, ...files } = snapshot(path.join(workdir, 'items', 'i'));
    return { files, hrefs: Object.values(JSON.parse(saved).assets).map(({ href }) => href) };
  };
  try {
    await expect(downloaded({})).rejects.toThrow('would be named a.txt');
    await expect(downloaded({ include: ['x'], exclude: ['y'] })).rejects.toThrow('both');
    await expect(downloaded({ exclude: ['y'] })).rejects.toThrow(/gone.*does not exist/);
    expect(await downloaded({ exclude: ['y'], warn: true })).toEqual({
      files: { 'a.txt': 'x' },
      hrefs: ['./a.txt', item.assets.y.href],
    });
    expect((await downloaded({ file_name_strategy: 'key', alternate_assets: ['mirror'] })).files).toEqual({
      'x.txt': 'x',
      'y.txt': 'y',
      'gone.txt': 'y',
    });
  } finally {
    store.stop();
  }
});

test('assets and Items go to Azure too, and an Item keeps its first time of creation', async () => {
  const azure = await startAzure();
  Object.assign(process.env, { AZURE_STORAGE_KEY: azure.env.TEST_KEY });
  try {
    await azure.put('i/i.json', '{"properties":{"created":"2020-01-01T00:00:00Z"}}');
    const payload = {
      features: [itemOf('i', { data: path.join(folderWith({ 'a.txt': 'a' }), 'a.txt') })],
      process: [
        { upload_options: { path_template: `${azure.store.uri}/\${id}`, headers: { CacheControl: 'no-cache' } } },
      ],
    };
    const { features } = await running(
      ({ each, upload, uploadItem }) => each(async (item) => uploadItem(await upload(item))),
      payload,
      { source: { endpoint: azure.store.endpoint } },
    );
    expect(features).toMatchObject([
      { assets: { data: { href: `${azure.hrefBase}/i/a.txt` } }, properties: { created: '2020-01-01T00:00:00Z' } },
    ]);
    expect(JSON.parse(await azure.get('i/i.json'))).toEqual(features[0]);
    expect((await fetch(`${features[0].assets.data.href}?${azure.sas}`)).headers.get('cache-control')).toBe('no-cache');
  } finally {
    await azure.stop();
  }
});

test('a build runs the built-in tasks in order, and keeps their files beside the Item', async () => {
  const tasks = [
    { name: 'cogify' },
    { name: 'add-raster' },
    { name: 'thumbnail', options: { size: 16 } },
    { name: 'extended-metadata', options: { properties: ['my:*'] } },
    { name: 'validate', options: { offline: true } },
  ];
  const { code, stderr, out } = await buildWith(
    { 'a_20240101.tif': rampTile() },
    { tasks, item: { properties: { 'my:a': 1 } } },
  );
  expect(code, stderr).toBe(0);
  expect(fs.readdirSync(path.join(out, 'c', 'a_20240101'))).toEqual([
    'a_20240101.json',
    'a_20240101.metadata.json',
    'data.tif',
    'thumbnail.png',
  ]);
  expect(walkCatalog(out).items[0].assets.data).toMatchObject({
    href: './data.tif',
    bands: [{ statistics: { maximum: 31 } }],
  });
});

test('the example makes Items of another format, once it is allowed to run', async () => {
  const { code, stderr, out, again } = await buildWith(
    { 'a_20240101.xyz': '1,2,30\n3,5,40\n', 'b_20240101.xyz': 'no,numbers' },
    { item: { made_by_tasks: true }, tasks: [{ name: EXAMPLE, options: { platform: 'raft' } }] },
  );
  expect([code, stderr, fs.existsSync(out)]).toEqual([2, expect.stringContaining('--allow-modules'), false]);
  expect(await again('--allow-modules')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/b_20240101.xyz: its tasks made an Item that is not valid/),
  });
  expect(walkCatalog(out).items).toMatchObject([
    {
      bbox: [1, 2, 3, 5],
      properties: { platform: 'raft', 'processing:software': { soundings: '1.0.0' } },
      assets: { data: { href: '../../../data/a_20240101.xyz' } },
    },
  ]);
});

test('tasks may drop Items and add some, but not give two one id', async () => {
  const module =
    "export default { name: 'm', version: '1', process: ({ items: [item] }) => item.id < 'b' ? [] : [item, { ...item, id: 'extra' }] };";
  const files = {
    'a_20240101.tif': degreeTile(),
    'b_20240101.tif': degreeTile(),
    'c_20240101.tif': degreeTile(),
    'm.mjs': module,
  };
  const { stderr, out } = await buildWith(files, { tasks: [{ name: './data/m.mjs' }] }, { flags: ['--allow-modules'] });
  expect(walkCatalog(out).items.map(({ id }) => id)).toEqual(['b_20240101', 'extra', 'c_20240101']);
  expect(stderr).toContain('a second Item with the id extra');
});

test('the library gives a footprint and an Item', async () => {
  const file = path.join(folderWith({ 'a_20240101.tif': rampTile() }), 'a_20240101.tif');
  expect((await footprint(file)).bbox).toEqual([10.03125, 50, 11, 51]);
  expect(await createItem(file, { shape: 'extent' })).toMatchObject({ id: 'a_20240101', bbox: [10, 50, 11, 51] });
});
