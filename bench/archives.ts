import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CORPUS } from '../interop/support.ts';
import { sceneFolder } from './footprints.ts';
import { multiply, PRODUCTS } from './products.ts';
import { ours, outputOf, race, row, shown, table, type Timing } from './support.ts';

const [LANDSAT] = PRODUCTS;
const PACKERS = {
  tar: 'tar --hard-dereference -cf "$1" *',
  'tar.gz': 'tar --hard-dereference -c * | gzip -1 > "$1"',
  zip: 'python3 -m zipfile -c "$1" *',
};

interface Delivery {
  title: string;
  scenes: number;
  /** True where each band is a full-size raster of 7801² pixels, in place of the corpus's small one. */
  isFullSize?: boolean;
  /** True where all the scenes go into one archive. */
  isOneArchive?: boolean;
  packer: keyof typeof PACKERS;
}

const DELIVERIES: Delivery[] = [
  { title: 'A full-size Landsat scene', scenes: 1, isFullSize: true, packer: 'tar' },
  { title: '100 small Landsat scenes', scenes: 100, packer: 'tar' },
  { title: 'A full-size Landsat scene', scenes: 1, isFullSize: true, packer: 'zip' },
  { title: 'Two full-size Landsat scenes', scenes: 2, isFullSize: true, isOneArchive: true, packer: 'tar.gz' },
];

/** Writes `data` and `packed` in `work`, and gives the archives' size in bytes. */
async function deliver({ scenes, isFullSize, isOneArchive, packer }: Delivery, work: string): Promise<number> {
  multiply({ ...LANDSAT, copies: scenes }, work);
  const [data, packed, band] = ['data', 'packed', 'band.tif'].map((name) => path.join(work, name));
  if (isFullSize) fs.copyFileSync(path.join(await sceneFolder(), 'tilted.tif'), band);
  for (const name of isFullSize ? fs.readdirSync(data, { recursive: true, encoding: 'utf8' }) : []) {
    if (!name.endsWith('.TIF')) continue;
    fs.rmSync(path.join(data, name));
    fs.linkSync(band, path.join(data, name));
  }
  fs.mkdirSync(packed);
  for (const folder of isOneArchive ? [data] : fs.readdirSync(data).map((name) => path.join(data, name))) {
    const archive = path.join(packed, `${path.basename(folder)}.${packer}`);
    await outputOf(['sh', '-c', `cd "$0" && ${PACKERS[packer]}`, folder, archive]);
  }
  return fs.readdirSync(packed).reduce((sum, name) => sum + fs.statSync(path.join(packed, name)).size, 0);
}

const timesAsLong = (mine: Timing, other: Timing): string => `${(mine.seconds / other.seconds).toFixed(2)}×`;

/** Each delivery is made, measured and removed in turn, so that the disk holds one at a time. */
export async function benchArchives(): Promise<void> {
  if (!fs.existsSync(CORPUS)) return console.log('\nArchives are left out: set STACSMITH_CORPUS to the test corpus.');
  table('Delivery', 'Packed as', 'Folders', 'Archives', 'Time of the folders', 'Again, unchanged', 'Unpacking alone');
  for (const delivery of DELIVERIES) {
    const work = fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-bench-'));
    try {
      const bytes = await deliver(delivery, work);
      for (const source of ['data', 'packed'])
        await outputOf(ours('init', path.join(work, source), '-o', path.join(work, `${source}.yaml`)));
      // Each first build has a home of its own, in which no archive's list is remembered.
      let home = '';
      const build = (source: string, isFirst = true): string[] => {
        if (isFirst) home = fs.mkdtempSync(path.join(work, 'home-'));
        const recipe = path.join(work, `${source}.yaml`);
        return ['env', `STACSMITH_HOME=${home}`, ...ours('build', recipe, '-o', path.join(home, 'out'))];
      };
      const [first] = fs.readdirSync(path.join(work, 'packed')).map((name) => path.join(work, 'packed', name));
      const [plain, packed, again, unpacking] = await race([
        () => build('data'),
        () => build('packed'),
        () => build('packed', false),
        ...(delivery.packer === 'tar.gz' ? [() => ['tar', '-xzf', first, '-C', path.join(work, 'data')]] : []),
      ]);
      const size = `${delivery.packer}, ${(bytes / 1e9).toFixed(1)} GB`;
      const peer = unpacking ? `GNU tar: ${shown(unpacking)}` : '';
      row(delivery.title, size, shown(plain), shown(packed), timesAsLong(packed, plain), shown(again), peer);
    } finally {
      fs.rmSync(work, { recursive: true, force: true });
    }
  }
}
