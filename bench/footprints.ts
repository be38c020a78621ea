import fs from 'node:fs';
import path from 'node:path';
import { readRaster } from '../electron/items/read-raster.ts';
import type { ByteSource, FileEntry } from '../electron/storage/common/storage.ts';
import { LocalStorage } from '../electron/storage/local/local.ts';
import { fit } from '../shared/footprint/fit.ts';
import type { Trace } from '../shared/footprint/trace.ts';
import { ROOT } from '../test/support/files.ts';
import { inputs, median, ours, outputOf, peer, race, ratio, row, shown, table, warmed } from './support.ts';

export const SCENES = { full: '10980², all valid', swath: '10980², swath edge', tilted: '7801², tilted' };
const REFITS = 300;
const START_ROUNDS = 15;

export const sceneFolder = (): Promise<string> =>
  inputs('scenes', (folder) => outputOf(peer('make_scenes.py', folder)));

class CountingStorage extends LocalStorage {
  bytesRead = 0;

  override async open(file: FileEntry): Promise<ByteSource> {
    const source = await super.open(file);
    return { ...source, read: (offset, length) => ((this.bytesRead += length), source.read(offset, length)) };
  }
}

function refitMilliseconds(trace: Trace, optionsAt: (step: number) => object): string {
  const times = Array.from({ length: REFITS }, (_, step) => {
    const start = performance.now();
    fit([trace], optionsAt(step / REFITS));
    return performance.now() - start;
  });
  return `${median(times).toFixed(2)} ms`;
}

export async function benchFootprints(): Promise<void> {
  const folder = await sceneFolder();
  const copies = (names: string[], times: number): string[] =>
    Array.from({ length: times }, (_, copy) =>
      names.map((name) => {
        const link = path.join(folder, `${name}-${copy}.tif`);
        if (!fs.existsSync(link)) fs.linkSync(path.join(folder, `${name}.tif`), link);
        return link;
      }),
    ).flat();
  const twelve = copies(Object.keys(SCENES), 4);
  const cases: [name: string, files: string[], peerName: string, ...flags: string[]][] = [
    ['Hull, twelve COGs', twelve, 'stactools'],
    ['Outline, twelve COGs', twelve, 'raster_footprint', '--shape', 'outline'],
    ['Hull, four in deflated strips', copies(['strips'], 4), 'stactools'],
    ['Hull, one in deflated strips', copies(['strips'], 1), 'stactools'],
    ['Hull, four in LZW tiles', copies(['lzw'], 4), 'stactools'],
    ['Hull, four in LZW strips', copies(['lzw-strips'], 4), 'stactools'],
  ];
  table('Task', 'Stacsmith', 'Peer', 'Peer’s figures', 'Faster by');
  for (const [name, files, peerName, ...flags] of cases) {
    const [mine, theirs] = await race([
      () => ours('footprint', ...flags, ...files.map(warmed)),
      () => peer('peer_footprints.py', peerName, ...files),
    ]);
    row(name, shown(mine), peerName.replace('_', '-'), shown(theirs), ratio(mine, theirs));
  }

  table('One file', 'Hull', 'Outline');
  for (const [name, label] of [
    ['swath', SCENES.swath],
    ['huge', '50,000², tilted'],
  ]) {
    const file = path.join(folder, `${name}.tif`);
    row(
      label,
      ...(await race([() => ours('footprint', warmed(file)), () => ours('footprint', '--shape', 'outline', file)])).map(
        shown,
      ),
    );
  }

  const tiny = path.join(ROOT, 'test', 'rasters', 'deflate-predictor2.tif');
  const starts = [[process.execPath, '-e', '0'], ours('--version'), ours('footprint', tiny)];
  table('Node alone', '`--version`', 'One small footprint');
  row(
    ...(
      await race(
        starts.map((command) => () => command),
        START_ROUNDS,
      )
    ).map(shown),
  );

  table('Scene', 'File read for the hull', 'Auto refit', 'Manual refit');
  for (const [name, label] of Object.entries(SCENES)) {
    const storage = new CountingStorage(folder);
    const file = (await storage.stat(`${name}.tif`))!;
    const { trace } = await readRaster({ storage, file }, {});
    row(
      label,
      `${((100 * storage.bytesRead) / file.size).toFixed(1)}%`,
      refitMilliseconds(trace, (share) => ({ max_error: `${0.1 * 1000 ** share}px` })),
      refitMilliseconds(trace, (share) => ({ densification_factor: 10, simplify_tolerance: 1e-5 * 1000 ** share })),
    );
  }
}
