import fs from 'node:fs';
import path from 'node:path';
import { startStacApi } from '../interop/stac-api.ts';
import { PEERS } from '../interop/support.ts';
import { enterSandbox } from '../test/support/sandbox.ts';
import { inputs, ours, outputOf, peer, race, row, shown, table, type Timing } from './support.ts';

const ITEMS = 100_000;

const rated = (timing: Timing): string[] => [shown(timing), String(Math.round(ITEMS / timing.seconds))];

/** Each side fills a new database. */
export async function benchPublish(): Promise<void> {
  const tiles = await inputs(`tiles-${ITEMS}`, (folder) => outputOf(peer('make_tiles.py', folder, String(ITEMS))));
  const catalog = await inputs('to-publish', (folder) =>
    outputOf(ours('build', tiles, '-o', folder, '--format', 'tree,ndjson')),
  );
  const [items] = fs
    .readdirSync(catalog)
    .map((name) => path.join(catalog, name, 'items.ndjson'))
    .filter(fs.existsSync);
  const leave = enterSandbox();
  table('100,000 Items', 'Time and memory', 'Items a second');
  let api = await startStacApi();
  try {
    const send = (): string[] => ours('publish', catalog, '--api', api.url);
    const [first, again] = await race([send, send], 1);
    row('`publish`', ...rated(first));
    row('`publish` again, with nothing to send', ...rated(again));
    await api.stop();
    api = await startStacApi();
    const load = (...args: string[]): string[] => [
      'env',
      ...Object.entries(api.env).map((pair) => pair.join('=')),
      path.join(PEERS, 'pypgstac'),
      'load',
      ...args,
    ];
    await outputOf(load('collections', path.join(catalog, 'collections.ndjson')));
    row('`pypgstac load`, straight into the database', ...rated((await race([() => load('items', items)], 1))[0]));
  } finally {
    await api.stop();
    leave();
  }
}
