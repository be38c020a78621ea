import type { Image } from '../../pixels/image.ts';
import { blockDecoder } from './codecs/codecs.ts';
import { TAG, type Directory, type Tiff } from './tiff/directory.ts';
import { storedImageOf, type StoredImage } from './tiff/image.ts';

/** Blocks that follow each other in the file, as strips mostly do, take one read. */
async function readBlocks(
  { source, offsets, byteCounts }: StoredImage,
  indices: number[],
): Promise<Uint8Array[] | undefined> {
  const start = offsets[indices[0]];
  const cuts = [0];
  for (let i = 0; i < indices.length; i++) {
    if (offsets[indices[i]] !== start + cuts[i]) return undefined;
    cuts.push(cuts[i] + byteCounts[indices[i]]);
  }
  const bytes = await source.read(start, cuts[indices.length]);
  return indices.map((_, i) => bytes.subarray(cuts[i], cuts[i + 1]));
}

export function imageOf(tiff: Tiff, directory: Directory): Image {
  const stored = storedImageOf(tiff, directory);
  const more: Omit<Image, keyof StoredImage> = {
    key: `${tiff.source.size} ${directory.offset}`,
    palette: directory.numbers(TAG.colourMap),
    readBlock: (index) => tiff.source.read(stored.offsets[index], stored.byteCounts[index]),
    readBlocks: (indices) => readBlocks(stored, indices),
    decoder: (isPassing) => blockDecoder(stored, isPassing),
    expect:
      tiff.source.expect &&
      ((indices) => tiff.source.expect!(indices.map((index) => [stored.offsets[index], stored.byteCounts[index]]))),
  };
  return Object.assign(stored, more);
}
