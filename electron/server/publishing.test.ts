import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildWith, jsonLines, served, startStacsmith } from '../../test/support/cli.ts';
import { degreeTile, temporaryFolder } from '../../test/support/files.ts';
import { catalogOf, item, startServer } from '../../test/support/stac-servers.ts';
import { startWebStore } from '../../test/support/web-store.ts';

let server;
beforeAll(async () => {
  const env = { STACSMITH_HOME: temporaryFolder(), STACSMITH_API_HEADER: 'authorization: Basic other' };
  server = await served(startStacsmith(['serve', '--port', 0], { env }));
});
afterAll(() => server.stop());

const open = async (uri) => (await server.post('catalog/open', { store: { uri } })).json();

async function publish({ uri, reading }, api, more) {
  const body = { uri, reading, edits: {}, api: api.url, isDryRun: false, prunes: false, ...more };
  return jsonLines(await (await server.post('catalog/publish', body)).text());
}

test('a GeoParquet catalog on the web is published with its edits, as a save would write them', async () => {
  const { out } = await buildWith({ 'a_20240101.tif': degreeTile() }, {}, { flags: ['--format', 'geoparquet'] });
  const names = ['catalog.json', 'c/collection.json', 'c/items.parquet'];
  const web = await startWebStore(
    Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(out, name))])),
  );
  const api = await startServer();
  const opened = await open(`${web.url}/catalog.json`);
  const [, parent, scene] = opened.entries.map(({ document }) => document);
  const datetime = '2030-01-01T00:00:00Z';
  const edits = { 1: { ...parent, id: 'renamed' }, 2: { ...scene, properties: { ...scene.properties, datetime } } };
  const events = await publish(opened, api, { edits, token: 'Bearer typed' });
  expect(events.at(-1).published.errors).toBe(0);
  expect(api.itemsOf('renamed').get('a_20240101')).toMatchObject({ collection: 'renamed', properties: { datetime } });
  expect(api.collections.get('renamed').extent.temporal.interval[0][1]).toBe(datetime);
  expect(new Set(api.requests.map(({ headers }) => headers.authorization))).toEqual(new Set(['Bearer typed']));
  web.stop();
  await api.stop();
});

test('nothing is pruned for a catalog that was opened with an Item missing', async () => {
  const folder = catalogOf(['a', 'b']);
  fs.rmSync(path.join(folder, '1.json'));
  const api = (await startServer()).hold(['b']);
  const events = await publish(await open(path.join(folder, 'collection.json')), api, { prunes: true });
  expect(events.map(({ problem }) => problem?.code)).toContain('prune-withheld');
  expect(api.ids()).toEqual(['a', 'b']);
  await api.stop();
});

test('a window whose catalog has since been read with other documents publishes nothing', async () => {
  const folder = catalogOf(['a']);
  const api = await startServer();
  const first = await open(path.join(folder, 'collection.json'));
  expect((await open(first.uri)).reading).toBe(first.reading);
  fs.writeFileSync(path.join(folder, '0.json'), JSON.stringify(item('other')));
  await open(first.uri);
  expect(await publish(first, api)).toMatchObject([{ code: 'save-conflict' }]);
  expect(api.requests).toEqual([]);
  await api.stop();
});
