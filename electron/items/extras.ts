import { createHash } from 'node:crypto';
import type { Traced } from '../../shared/items/item-draft.ts';
import type { Extras } from '../../shared/recipe/item-schema.ts';
import { DEFAULT_BUCKETS } from '../../shared/recipe/item-traits.ts';
import type { Dataset, Located } from '../datasets/dataset.ts';
import { measureBands } from '../pixels/statistics.ts';
import { pictureOfRaster, thumbnailOf } from '../pixels/view/thumbnail.ts';

const READ_BYTES = 8 << 20;
/** A multihash starts with its function, SHA-256, and its length, 32 bytes. */
const MULTIHASH_PREFIX = '1220';

export async function checksumOf({ storage, file }: Located): Promise<string> {
  const source = await storage.open(file);
  const hash = createHash('sha256');
  try {
    for (let at = 0; at < source.size; at += READ_BYTES) hash.update(await source.read(at, READ_BYTES));
  } finally {
    source.close();
  }
  return MULTIHASH_PREFIX + hash.digest('hex');
}

async function thumbnailOfPhoto(
  dataset: Dataset,
  side: number | undefined,
  { notes }: Traced,
): Promise<Buffer | undefined> {
  if (!side || 'grid' in dataset || !dataset.picture) return undefined;
  const picture = await dataset.picture(side);
  if (picture) return thumbnailOf(pictureOfRaster(picture.grid, picture.pixels), side);
  notes.push({
    code: 'unsupported-format',
    cause: 'its pixels cannot be decoded, and it holds no JPEG preview, so its Item has no thumbnail',
    fix: 'For a thumbnail, convert it to JPEG.',
  });
  return undefined;
}

/** Adds what a recipe asks to know of a raster beyond its footprint. `overrides` has each band's stated nodata. */
export async function withExtras(
  traced: Traced,
  dataset: Dataset,
  located: Located,
  extras: Extras,
  overrides: (string | undefined)[] = [],
): Promise<Traced> {
  const declared =
    'grid' in dataset && (extras.statistics || extras.histogram || extras.thumbnail)
      ? await dataset.pixels?.()
      : undefined;
  const pixels = declared && { ...declared, nodata: declared.nodata.map((own, band) => overrides[band] ?? own) };
  const measured =
    declared && (extras.statistics || extras.histogram)
      ? await measureBands(declared, extras.histogram ? (extras.buckets ?? DEFAULT_BUCKETS) : 0, overrides)
      : [];
  const thumbnail =
    pixels && extras.thumbnail && 'grid' in dataset
      ? await thumbnailOf(pictureOfRaster(dataset.grid, pixels), extras.thumbnail)
      : await thumbnailOfPhoto(dataset, extras.thumbnail, traced);
  return {
    ...traced,
    bands: traced.bands.map((band, i) => ({
      ...band,
      ...measured[i],
      ...(!extras.statistics && { statistics: undefined }),
    })),
    tags: extras.tags ? dataset.tags : undefined,
    checksum: extras.checksum && !located.file.isFolder ? await checksumOf(located) : undefined,
    thumbnail: thumbnail?.toString('base64'),
  };
}
