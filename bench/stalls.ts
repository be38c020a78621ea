import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { BIN, jsonLines, served, start } from '../test/support/cli.ts';
import { ROOT, temporaryFolder } from '../test/support/files.ts';
import { enterSandbox } from '../test/support/sandbox.ts';
import { inputs, outputOf, peer, row, table } from './support.ts';

const KINDS = {
  laz: 'LAZ',
  geotiff: 'GeoTIFF in LZW strips',
  jpeg2000: 'JPEG 2000',
  netcdf: 'NetCDF-4',
  zarr: 'Zarr',
  vector: 'FlatGeobuf',
  geoparquet: 'GeoParquet',
};
const STEPS = ['Opening', 'Outline and tiles', 'Export', 'Audit and new footprints'];
/** The tiles that hold the heavy files, from a view of all of one to a view of a part. */
const TILES = [12, 13, 14, 15].map((z) => ({ z, x: 17_204 >> (15 - z), y: 11_766 >> (15 - z) }));
/** The app traces at most this many Items at first. */
const SAMPLE_SIZE = 5000;
/** Of a larger catalog, this many Items get a new footprint. */
const CHANGED = 100;

const bytesIn = (place: string): number =>
  fs.statSync(place).isDirectory()
    ? fs.readdirSync(place).reduce((sum, name) => sum + bytesIn(path.join(place, name)), 0)
    : fs.statSync(place).size;

/** The longest stall in each of `STEPS`, as the app takes a folder through them on a server that has just started. */
async function stallsOf(uri: string | undefined): Promise<number[]> {
  const probe = path.join(ROOT, 'bench', 'stall-probe.cjs');
  const started = start(process.execPath, ['--require', probe, BIN, 'serve'], {
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
  });
  const server = await served(started);
  const answerTo = async (route: string, body = {}): Promise<string> => {
    const response = await server.post(route, body);
    const text = await response.text();
    if (!response.ok || /^\{"error":/m.test(text)) throw new Error(`${route} failed: ${text.slice(-500)}`);
    return text;
  };
  const ask = async (route: string, body = {}): Promise<ReturnType<typeof JSON.parse>> =>
    JSON.parse(await answerTo(route, body));
  const stalls: number[] = [];
  const endStep = async (): Promise<void> => {
    await pause(20);
    started.child.send('');
    stalls.push((await once(started.child, 'message'))[0]);
    await pause(20);
  };
  try {
    await endStep();
    if (uri) await ask('open', { store: { uri } });
    const { recipe } = await (uri ? ask('propose', { source: { uri } }) : ask('sample'));
    const [collection] = recipe.collections;
    const events = jsonLines(await answerTo('scan', { collection, sampleSize: SAMPLE_SIZE }));
    await ask('chunks', { source: collection.asset_storage[0], item: collection.item });
    await endStep();

    const item = { collection, id: events.find(({ scenes }) => scenes).scenes[0].scene.id };
    await Promise.all([
      answerTo('outline', item),
      answerTo('picture', { ...item, side: 256 }),
      ...TILES.map((tile) => answerTo('tile', { ...item, tile, showsMask: false })),
    ]);
    await endStep();

    const out = temporaryFolder();
    await answerTo('build', { recipe: { ...recipe, export: { uri: out } } });
    await endStep();

    const catalog = await ask('catalog/open', { store: { uri: path.join(out, 'catalog.json') } });
    const positions = [...catalog.entries.keys()].filter((at) => catalog.entries[at].document.type === 'Feature');
    const opened = { uri: catalog.uri, edits: {} };
    await answerTo('catalog/audit', opened);
    const change = { positions: positions.slice(0, CHANGED), action: 'footprint', options: {} };
    await answerTo('catalog/change', { ...opened, ...change });
    await endStep();
    return stalls.slice(1);
  } finally {
    await server.stop();
  }
}

/** In the desktop app, the window is frozen for as long as the server's event loop stalls. */
export async function benchStalls(): Promise<void> {
  const heavy = await inputs('heavy', (folder) => outputOf(peer('make_heavy.py', folder, '4000')));
  const tiles = await inputs('tiles-10000', (folder) => outputOf(peer('make_tiles.py', folder, '10000')));
  const sources = Object.entries(KINDS).map(([kind, name]): [string, string | undefined] => [
    `${name}, ${Math.round(bytesIn(path.join(heavy, kind)) / 1e6)} MB`,
    path.join(heavy, kind),
  ]);
  sources.push(['10,000 GeoTIFFs', tiles], ['The sample', undefined]);
  const leave = enterSandbox();
  try {
    table('The longest stall (target: 100 ms)', ...STEPS);
    for (const [name, uri] of sources) row(name, ...(await stallsOf(uri)).map((stall) => `${Math.round(stall)} ms`));
  } finally {
    leave();
  }
}
