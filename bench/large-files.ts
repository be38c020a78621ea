import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ours, outputOf, peer, race, ratio, row, shown, table } from './support.ts';

const PEERS = {
  'cube.nc': 'xstac',
  'cube.zarr': 'xstac',
  'cloud.las': 'laspy',
  'features.gpkg': 'ogrinfo',
  'features.fgb': 'ogrinfo',
  'features.shp': 'ogrinfo',
  'features.parquet': 'pyarrow',
};

/** Each file is made, measured and removed in turn, so that the disk holds one at a time. */
export async function benchLargeFiles(): Promise<void> {
  table('2 GB of', 'Stacsmith', 'Peer', '', 'Faster by');
  for (const [name, rival] of Object.entries(PEERS)) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-bench-'));
    const file = path.join(folder, name);
    try {
      await outputOf(peer('make_large.py', file));
      const [mine, theirs] = await race([
        () => ours('create-item', '--shape', 'hull', file),
        () => (rival === 'ogrinfo' ? ['ogrinfo', '-ro', '-so', '-al', file] : peer('peer_large.py', file)),
      ]);
      row(name, shown(mine), rival, shown(theirs), ratio(mine, theirs));
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }
}
