import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startWebStore } from '../test/support/web-store.ts';
import { sceneFolder, SCENES } from './footprints.ts';
import { ours, peer, race, ratio, row, table, type Timing } from './support.ts';

const LATENCY_MS = 30;

export async function benchRemote(): Promise<void> {
  const folder = await sceneFolder();
  const files = Object.fromEntries(
    Object.keys(SCENES).map((name) => [`${name}.tif`, fs.readFileSync(path.join(folder, `${name}.tif`))]),
  );
  const store = await startWebStore(files, () => sleep(LATENCY_MS));
  const measured = async (command: string[]): Promise<[Timing, string]> => {
    store.requests.length = 0;
    const [timing] = await race([() => command], 1);
    const bytes = store.requests.reduce((sum, request) => sum + request.bytes, 0);
    return [
      timing,
      `${store.requests.length} requests, ${(bytes / 1e6).toFixed(1)} MB, ${timing.seconds.toFixed(2)} s`,
    ];
  };
  table('COG', 'Stacsmith', 'stactools', 'Faster by');
  for (const [name, label] of Object.entries(SCENES)) {
    const url = `${store.url}/${name}.tif`;
    // The store hashes a file when it is first asked for, which is no part of either time.
    await fetch(url, { method: 'HEAD' });
    const [mine, theirs] = [
      await measured(ours('footprint', url)),
      await measured(peer('peer_footprints.py', 'stactools', url)),
    ];
    row(label, mine[1], theirs[1], ratio(mine[0], theirs[0]));
  }
  store.stop();
}
