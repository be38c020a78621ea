import fs from 'node:fs';
import path from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { box } from '../../test/support/audits.ts';
import { jsonLines, served, startStacsmith, until } from '../../test/support/cli.ts';
import { zarrCube } from '../../test/support/cubes.ts';
import { degreeTile, folderWith, ROOT, temporaryFolder } from '../../test/support/files.ts';
import { MESSAGES } from '../../test/support/grib.ts';
import { watchMainThread } from '../../test/support/main-thread.ts';

/** Every format's reader, whatever draws, and what loads a task's code. */
const DECODERS =
  /formats\/(\w+\/open|grib\/(decode|picture)|las\/|jpeg2000\/image|geotiff\/codecs\/)(?!format)|pixels\/view\/tile|node_modules\/(laz-perf|gdal3|h5wasm|hyparquet|zarrita|netcdfjs|@cornerstonejs|jiti)/;
const FORMATS = path.join(ROOT, 'test', 'formats');
/** This tile covers 0° to 22.5° east and 41° to 56° north. */
const TILE = { tile: { z: 4, x: 8, y: 5 }, showsMask: false };

let [server, mainThread] = [];
beforeAll(async () => {
  mainThread = watchMainThread();
  server = await served(startStacsmith(['serve'], { env: mainThread.env }));
});
afterAll(() => server.stop());

async function answerTo(route, body) {
  const response = await server.post(route, body);
  expect(response.status, response.ok ? route : await response.text()).toBe(200);
  return response;
}
const json = async (route, body) => (await answerTo(route, body)).json();
const bytes = async (route, body) => Buffer.from(await (await answerTo(route, body)).arrayBuffer());
async function events(route, body) {
  const all = jsonLines(await (await answerTo(route, body)).text());
  expect(all.filter(({ error, problem }) => error ?? problem?.severity === 'error')).toEqual([]);
  return all;
}
const scan = async (collection) =>
  (await events('scan', { collection, sampleSize: 100 })).flatMap(({ scenes = [] }) =>
    scenes.map(({ scene }) => scene),
  );

test('no route decodes or draws on the server’s thread, whatever the format', async () => {
  const uri = folderWith({
    'geotiff_20240501.tif': degreeTile(),
    'grib_20240501.grib2': MESSAGES[0],
    ...zarrCube('zarr_20240501.zarr', { rain: () => 1 }),
  });
  fs.cpSync(FORMATS, uri, { recursive: true, filter: (file) => !file.endsWith('.md') });
  const source = { uri };
  const collection = { id: 'c', asset_storage: [source], item: { include: ['vectors', 'points', 'cubes'] } };

  expect((await json('sample')).recipe.id).toBe('sample');
  await json('propose', { source: (await json('sample')).recipe.collections[0].asset_storage[0] });
  await json('propose', { source });
  const cloud = { ...collection, asset_storage: [{ uri: path.join(uri, 'laz_20240501.laz') }] };
  expect(await scan(cloud)).toHaveLength(1);
  const split = await scan({ ...collection, item: { ...collection.item, split: 'time' } });
  expect(split.filter(({ id }) => /^(netcdf|zarr)/.test(id))).toHaveLength(4);
  const ids = (await scan(collection)).map(({ id }) => id);
  expect(ids).toHaveLength(8);
  for (const id of ids) {
    const item = { collection, id };
    expect((await json('outline', item))[0].rings.length).toBeGreaterThan(0);
    expect((await json('value-sources', item)).find(({ kind }) => kind === 'tag')).toHaveProperty('tree');
    expect((await json('explain', item)).id).toBe(id);
    if (id.startsWith('grib')) continue;
    expect(await bytes('tile', { ...item, ...TILE })).toHaveLength(4 * 256 * 256);
    expect((await bytes('picture', { ...item, side: 16 })).toString('latin1', 1, 4)).toBe('PNG');
  }
  expect(await json('try-expression', { collection, ids, field: 'f', expression: '$tag("DATE")' })).toHaveLength(8);
  const layer = { collection, id: 'grib_20240501', asset: 'data', start: 0, size: null };
  // The message holds the numbers 0 to 199.
  expect((await json('layer', layer)).range).toEqual([0, 199]);

  const own = "export default { name: 'own', version: '1', process: ({ items }) => items };";
  const consent = [path.join(folderWith({ 'own.ts': own }), 'own.ts')];
  const tasks = [{ name: 'update-geometry' }, { name: consent[0] }];
  expect((await json('tasks/describe', { consent })).at(-1).name).toBe(consent[0]);
  const out = temporaryFolder();
  const recipe = { id: 'r', collections: [{ ...collection, tasks }], export: { uri: out } };
  await events('build', { recipe, consent });

  const catalog = await json('catalog/open', { store: { uri: path.join(out, 'catalog.json') } });
  const positionOf = (id) => catalog.entries.findIndex(({ document }) => document.id === id);
  const positions = ids.map(positionOf);
  expect(positions).not.toContain(-1);
  const item = catalog.entries[positionOf('laz_20240501')].document;
  const withoutGeometry = { ...item, geometry: null, assets: { data: { href: cloud.asset_storage[0].uri } } };
  const payload = JSON.stringify({
    type: 'FeatureCollection',
    features: [],
    process: [{ tasks: { 'update-geometry': {} } }],
  });
  for (const preview of [
    await json('tasks/preview', { collection: { ...collection, tasks }, id: item.id, item: withoutGeometry, consent }),
    await json('tasks/preview-payload', { uri: catalog.uri, payload, item: withoutGeometry }),
  ])
    expect(preview.after[0].geometry).toEqual(item.geometry);
  const rgba = await bytes('catalog/tile', {
    uri: catalog.uri,
    position: positionOf('geotiff_20240501'),
    options: {},
    ...TILE,
  });
  expect(rgba.some(Boolean)).toBe(true);

  const opened = { uri: catalog.uri, edits: { [positionOf(item.id)]: { ...item, geometry: box(0, 0, 1, 1) } } };
  const { audited } = (await events('catalog/audit', opened)).at(-1);
  expect(audited).toMatchObject({ items: 8, findings: [{ item: item.id, field: 'geometry' }] });
  const changed = async (action, id) =>
    (await events('catalog/change', { ...opened, positions: [positionOf(id)], action, options: {} })).at(-1).changed
      .document;
  expect((await changed('footprint', item.id)).geometry).toEqual(item.geometry);
  expect((await changed('statistics', 'geotiff_20240501')).assets.data.bands[0].statistics.maximum).toBe(1);

  expect(mainThread.loaded()).toContain('electron/sources/files/list-split.ts');
  expect(mainThread.loaded().filter((file) => DECODERS.test(file))).toEqual([]);
  expect(server.output.stderr).toBe('');
});

test('a catalog is written as GeoParquet and opened again on threads, with every row of every row group', async () => {
  const uri = folderWith({ 'a_20240101.tif': degreeTile(10), 'b_20240101.tif': degreeTile(12) });
  const out = temporaryFolder();
  const collections = [{ id: 'c', asset_storage: [{ uri }] }];
  await events('build', { recipe: { id: 'r', collections, export: { uri: out, format: ['geoparquet'] } } });
  const itemsIn = async () =>
    (await json('catalog/open', { store: { uri: path.join(out, 'catalog.json') } })).entries
      .map(({ document }) => document)
      .filter(({ type }) => type === 'Feature');
  expect((await itemsIn()).map(({ bbox }) => bbox[0])).toEqual([10, 12]);
  const columnData = [{ name: 'id', data: [...'vwxyz'] }];
  fs.writeFileSync(
    path.join(out, 'c', 'items.parquet'),
    Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 2 })),
  );
  expect((await itemsIn()).map(({ id }) => id)).toEqual([...'vwxyz']);
  expect(mainThread.loaded().filter((file) => DECODERS.test(file))).toEqual([]);
});

/** A collection whose task does something to the Item `a`, and notes its thread's temporary folder. */
function withTask(statement) {
  const folder = folderWith({
    'data/a.tif': degreeTile(),
    'task.mjs': `import fs from 'node:fs'; import os from 'node:os';
      export default { name: 't', version: '1', process() { fs.writeFileSync(new URL('started', import.meta.url), os.tmpdir()); ${statement} } };`,
  });
  const [consent, started] = [[path.join(folder, 'task.mjs')], path.join(folder, 'started')];
  const plain = { id: 'c', asset_storage: [{ uri: path.join(folder, 'data') }] };
  const collection = { ...plain, item: { made_by_tasks: true }, tasks: [{ name: consent[0] }] };
  return {
    plain,
    body: { collection, consent, id: 'a', sampleSize: 1 },
    threadFolder: () => until(() => fs.existsSync(started) && fs.readFileSync(started, 'utf8')),
  };
}

test.each(['scan', 'tasks/preview'])(
  '%s that never ends holds up no tile, and cancelling it stops its thread',
  async (route) => {
    const [{ plain, body, threadFolder }, cancel] = [withTask('for (;;);'), new AbortController()];
    const { origin, authorization } = server;
    const request = { method: 'POST', headers: { authorization }, body: JSON.stringify(body), signal: cancel.signal };
    const ended = fetch(`${origin}/api/${route}`, request)
      .then((response) => response.text())
      .catch(({ name }) => name);
    const folder = await threadFolder();
    expect((await bytes('tile', { collection: plain, id: 'a', ...TILE })).some(Boolean)).toBe(true);
    expect(fs.existsSync(folder)).toBe(true);
    cancel.abort();
    expect(await ended).toBe('AbortError');
    await until(() => !fs.existsSync(folder));
    expect(await scan(plain)).toHaveLength(1);
  },
);

test('a task that brings down its thread is one problem, and the next request is answered', async () => {
  const { plain, body } = withTask('process.exit(3);');
  expect((await json('tasks/preview', body)).problems).toMatchObject([{ file: 'a', severity: 'error' }]);
  const tasks = [{ name: 'update-geometry' }];
  const { problems } = await json('tasks/preview', {
    ...body,
    collection: { ...plain, tasks, item: { properties: { datetime: '2024-01-01T00:00:00Z' } } },
  });
  expect(problems).toEqual([]);
});
