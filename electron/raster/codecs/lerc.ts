import { inflateSync } from 'node:zlib';
import * as lerc from 'lerc';
import { TAG } from '../tiff/directory.ts';
import type { Image } from '../tiff/image.ts';
import type { Samples } from '../tiff/samples.ts';
import { zstdCodec } from './zstd.ts';

const WRAPPED_IN_DEFLATE = 1;
const WRAPPED_IN_ZSTD = 2;

/** LERC keeps a mask beside its values. In a TIFF it stands for NaN, or for an alpha band that was left out. */
function withMask({ pixels, mask, bandMasks, depthCount, width, height }: lerc.LercData, image: Image): Samples {
  const { stride } = image;
  const isFloat = image.kind === 'float';
  if (pixels.length === 1 && depthCount === stride && !(mask && isFloat)) return pixels[0];
  const values = isFloat ? new Float64Array(width * height * stride) : new Uint8Array(width * height * stride);
  for (let channel = 0; channel < stride; channel++) {
    const [band, depth] = pixels.length > 1 ? [channel, 0] : [0, channel];
    const valid = bandMasks?.[band] ?? mask;
    for (let i = 0; i < width * height; i++) {
      const isValid = !valid || valid[i] !== 0;
      if (depth === depthCount) values[i * stride + channel] = isValid ? 255 : 0;
      else values[i * stride + channel] = isValid || !isFloat ? pixels[band][i * depthCount + depth] : NaN;
    }
  }
  return values;
}

export async function lercDecoder(image: Image): Promise<(bytes: Uint8Array) => Samples> {
  if (!lerc.isLoaded()) await lerc.load();
  const wrapping = image.directory.numbers(TAG.lercParameters)?.[1];
  const unzstd = wrapping === WRAPPED_IN_ZSTD ? await zstdCodec() : undefined;
  // Values that LERC cannot shrink take their full size, with a mask and headers on top.
  const largest = (image.blockWidth * image.blockHeight * image.stride * image.bits) / 4 + 4096;
  return (bytes) => {
    const blob =
      unzstd?.(bytes, largest) ??
      (wrapping === WRAPPED_IN_DEFLATE ? inflateSync(bytes, { maxOutputLength: largest }) : bytes);
    return withMask(lerc.decode(new Uint8Array(blob), { returnInterleaved: true }), image);
  };
}
