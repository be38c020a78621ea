import fs from 'node:fs';
import path from 'node:path';
import { folderWith, ROOT } from '../test/support/files.ts';
import { inputs, ours, peer, race, ratio, row, shown, table, type Timing } from './support.ts';

/** The time of stactools' copy grows with the square of the count, and it is stopped after this long. */
const PEER_SECONDS = 90;

const link = (rel: string, href: string): object => ({ rel, href, type: 'application/json' });

/** One Collection of Items that use no extension, so that neither side needs the network. */
function makeCatalog(folder: string, count: number): void {
  const ids = Array.from({ length: count }, (_, i) => `scene-${i}`);
  const up = ['root', 'parent', 'collection'].map((rel) => link(rel, '../collection.json'));
  ids.forEach((id, i) => {
    const [west, south] = [(i % 350) - 175, (i % 160) - 80];
    const ring = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0, 0],
    ].map(([x, y]) => [west + x, south + y]);
    const assets = Object.fromEntries(
      ['red', 'green', 'blue'].map((key) => [
        key,
        { href: `s3://bucket/${id}/${key}.tif`, type: 'image/tiff', roles: ['data'] },
      ]),
    );
    const properties = { datetime: '2024-05-01T00:00:00Z', platform: 'kite', gsd: 10 };
    const item = {
      type: 'Feature',
      stac_version: '1.1.0',
      id,
      collection: 'scenes',
      bbox: [west, south, west + 1, south + 1],
      geometry: { type: 'Polygon', coordinates: [ring] },
      properties,
      assets,
      links: up,
    };
    folderWith({ [`${id}/${id}.json`]: JSON.stringify(item, undefined, 2) }, folder);
  });
  const extent = {
    spatial: { bbox: [[-180, -90, 180, 90]] },
    temporal: { interval: [['2024-05-01T00:00:00Z', null]] },
  };
  const links = [link('root', './collection.json'), ...ids.map((id) => link('item', `./${id}/${id}.json`))];
  folderWith(
    {
      'collection.json': JSON.stringify({
        type: 'Collection',
        stac_version: '1.1.0',
        id: 'scenes',
        description: 'Scenes',
        license: 'CC0-1.0',
        extent,
        links,
      }),
    },
    folder,
  );
}

const both = (a: Timing, b: Timing): Timing => ({
  wasStopped: a.wasStopped || b.wasStopped,
  seconds: a.seconds + b.seconds,
  megabytes: Math.max(a.megabytes, b.megabytes),
});

export async function benchCatalogs(): Promise<void> {
  const catalogOf = async (count: number): Promise<string> =>
    path.join(await inputs(`catalog-${count}`, (folder) => makeCatalog(folder, count)), 'collection.json');
  const [few, many] = [await catalogOf(10_000), await catalogOf(100_000)];
  const outputs = fs.mkdtempSync(path.join(ROOT, '.cache', 'bench', 'output-'));
  const fresh = (): string => fs.mkdtempSync(path.join(outputs, 'run-'));
  const mine = (source: string): (() => string[])[] => [
    () => ours('copy', source, fresh()),
    () => ours('validate', source, '--offline'),
  ];
  try {
    const [copy, check] = await race(mine(few));
    const [theirCopy, theirCheck] = await race(
      [
        () => [path.join(ROOT, '.cache', 'peers', 'bin', 'stac'), 'copy', few, fresh()],
        () => peer('peer_validate.py', few),
      ],
      1,
      PEER_SECONDS,
    );
    const [largeCopy, largeCheck] = await race(mine(many), 1);
    table('Task', '10,000 Items', 'stactools', 'Faster by', '100,000 Items', 'Time, to 10,000');
    for (const [task, small, theirs, large] of [
      ['Copy', copy, theirCopy, largeCopy],
      ['Validate', check, theirCheck, largeCheck],
      ['Both', both(copy, check), both(theirCopy, theirCheck), both(largeCopy, largeCheck)],
    ] as const)
      row(task, shown(small), shown(theirs), ratio(small, theirs), shown(large), ratio(small, large));
  } finally {
    fs.rmSync(outputs, { recursive: true });
  }
}
