import type { Image } from '../../pixels/image.ts';
import { blockDecoder } from './codecs/codecs.ts';
import { TAG, type Directory, type Tiff } from './tiff/directory.ts';
import { storedImageOf, type StoredImage } from './tiff/image.ts';

/** Blocks that follow each other in the file, as strips do, take one read. */
async function readBlocks({ source, offsets, byteCounts }: StoredImage, indices: number[]): Promise<Uint8Array[]> {
  const runs: { offset: number; end: number; members: number[] }[] = [];
  for (const index of indices) {
    const last = runs.at(-1);
    if (last?.end !== offsets[index]) runs.push({ offset: offsets[index], end: offsets[index], members: [] });
    runs[runs.length - 1].end += byteCounts[index];
    runs[runs.length - 1].members.push(index);
  }
  const loaded = await Promise.all(
    runs.map(({ offset, end }) => (end > offset ? source.read(offset, end - offset) : undefined)),
  );
  const blocks: Uint8Array[] = [];
  runs.forEach(({ offset, members }, i) => {
    const bytes = loaded[i] ?? new Uint8Array();
    for (const index of members)
      blocks.push(bytes.subarray(offsets[index] - offset, offsets[index] - offset + byteCounts[index]));
  });
  return blocks;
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
