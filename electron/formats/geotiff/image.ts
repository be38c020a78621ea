import type { Image } from '../../pixels/image.ts';
import { blockDecoder } from './codecs/codecs.ts';
import { TAG, type Directory, type Tiff } from './tiff/directory.ts';
import { storedImageOf, type StoredImage } from './tiff/image.ts';

export function imageOf(tiff: Tiff, directory: Directory): Image {
  const stored = storedImageOf(tiff, directory);
  const more: Omit<Image, keyof StoredImage> = {
    key: `${tiff.source.size} ${directory.offset}`,
    palette: directory.numbers(TAG.colourMap),
    readBlock: (index) => tiff.source.read(stored.offsets[index], stored.byteCounts[index]),
    decoder: (isPassing) => blockDecoder(stored, isPassing),
    expect:
      tiff.source.expect &&
      ((indices) => tiff.source.expect!(indices.map((index) => [stored.offsets[index], stored.byteCounts[index]]))),
  };
  return Object.assign(stored, more);
}
