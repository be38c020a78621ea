import fs from 'node:fs';
import path from 'node:path';
import { CORPUS } from '../interop/support.ts';
import { inputs, ours, outputOf, peerIn, race, ratio, row, shown, table, warmed } from './support.ts';

interface Product {
  title: string;
  folder: string;
  copies: number;
  /** The part of its names that tells scenes apart, and that of a numbered copy. */
  place: string;
  placeOf(copy: number): string;
  hasPeer?: boolean;
}

const padded = (value: number, width: number): string => String(value).padStart(width, '0');

export const PRODUCTS: Product[] = [
  {
    title: 'Landsat, 25 files each',
    folder: 'landsat',
    copies: 200,
    place: '017036',
    placeOf: (copy) => `017${padded(copy + 1, 3)}`,
    hasPeer: true,
  },
  {
    title: 'LCMAP, 22 files each',
    folder: 'lcmap',
    copies: 200,
    place: '001004',
    placeOf: (copy) => `001${padded(copy, 3)}`,
  },
  {
    title: 'WorldCover, 2 files each',
    folder: 'worldcover',
    copies: 60,
    place: 'E006',
    placeOf: (copy) => `E${padded(3 * copy, 3)}`,
  },
];

/** Rasters are links to one copy. A sidecar is written anew, since it names its scene. */
export function multiply({ folder, copies, place, placeOf }: Product, target: string): void {
  const source = path.join(CORPUS, 'products', folder, 'data');
  for (const name of fs.readdirSync(source)) {
    const fileOf = (copy: number): string =>
      path.join(target, 'data', placeOf(copy), name.replace(place, placeOf(copy)));
    const bytes = fs.readFileSync(path.join(source, name));
    for (let copy = 0; copy < copies; copy++) {
      fs.mkdirSync(path.dirname(fileOf(copy)), { recursive: true });
      if (/\.(xml|json|txt)$/.test(name))
        fs.writeFileSync(fileOf(copy), String(bytes).replaceAll(place, placeOf(copy)));
      else if (copy === 0) fs.writeFileSync(fileOf(copy), bytes);
      else fs.linkSync(fileOf(0), fileOf(copy));
    }
  }
}

export async function benchProducts(): Promise<void> {
  if (!fs.existsSync(CORPUS)) return console.log('\nProducts are left out: set STACSMITH_CORPUS to the test corpus.');
  table('Product', 'Items', 'First build', 'Again, unchanged', 'Beside');
  for (const product of PRODUCTS) {
    const folder = await inputs(`product-${product.folder}`, (draft) => multiply(product, draft));
    const [data, work] = [path.join(folder, 'data'), fs.mkdtempSync(path.join(folder, 'run-'))];
    const recipe = path.join(work, 'recipe.yaml');
    let last = '';
    const fresh = (): string => (last = fs.mkdtempSync(path.join(work, 'out-')));
    try {
      await outputOf(ours('init', data, '-o', recipe));
      const [first, again, theirs] = await race([
        () => (warmed(data), ours('build', recipe, '-o', fresh())),
        () => ours('build', recipe, '-o', last),
        ...(product.hasPeer ? [() => peerIn('hrrr-peer', 'peer_landsat.py', data, fresh())] : []),
      ]);
      const beside = theirs ? `stactools-landsat: ${shown(theirs)}; ${ratio(first, theirs)} faster` : '';
      row(product.title, product.copies, shown(first), `${shown(again)}; ${ratio(again, first)} faster`, beside);
    } finally {
      fs.rmSync(work, { recursive: true });
    }
  }
}
