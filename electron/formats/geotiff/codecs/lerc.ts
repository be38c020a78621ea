import { inflateSync } from 'node:zlib';
import * as lerc from 'lerc';
import type { Samples } from '../../../pixels/image.ts';
import { TAG } from '../tiff/directory.ts';
import type { StoredImage } from '../tiff/image.ts';
import { assertClaim, lercClaim } from './claims.ts';
import { zstdCodec } from './zstd.ts';

const WRAPPED_IN_DEFLATE = 1;
const WRAPPED_IN_ZSTD = 2;

/**
 * The library decodes nothing when the first of several bands has no valid pixel, so such bands are cut off first.
 * Each band has a header of its own, whose layout grew in versions 3 and 4.
 */
function withoutEmptyBands(blob: Uint8Array): { rest: Uint8Array; emptyBands: number } {
  for (let [rest, emptyBands] = [blob, 0]; ; emptyBands++) {
    const header = new DataView(rest.buffer, rest.byteOffset, rest.byteLength);
    const version = header.getInt32(6, true);
    const validCountAt = 18 + (version >= 3 ? 4 : 0) + (version >= 4 ? 4 : 0);
    const size = header.getInt32(validCountAt + 8, true);
    if (header.getInt32(validCountAt, true) !== 0 || size <= 0 || size >= rest.length) return { rest, emptyBands };
    rest = rest.subarray(size);
  }
}

/** LERC keeps a mask beside its values. In a TIFF it stands for NaN, or for an alpha band that was left out. */
function withMask(decoded: lerc.LercData, image: StoredImage, emptyBands: number): Samples {
  const { pixels, mask, bandMasks, depthCount, width, height } = decoded;
  const { stride } = image;
  if (Math.max(1, pixels.length) * depthCount + emptyBands < stride - 1) throw new Error('it holds too few bands');
  const isFloat = image.kind === 'float';
  if (pixels.length === 1 && depthCount === stride && !(mask && isFloat)) return pixels[0];
  const length = width * height * stride;
  const values = isFloat ? new Float64Array(length).fill(NaN) : new Uint8Array(length);
  for (let channel = emptyBands; channel < stride; channel++) {
    const [band, depth] = pixels.length + emptyBands > 1 ? [channel - emptyBands, 0] : [0, channel];
    const valid = bandMasks?.[band] ?? mask;
    for (let i = 0; i < width * height; i++) {
      const isValid = !valid || valid[i] !== 0;
      if (depth === depthCount) values[i * stride + channel] = isValid ? 255 : 0;
      else if (isValid || !isFloat) values[i * stride + channel] = pixels[band][i * depthCount + depth];
    }
  }
  return values;
}

export async function lercDecoder(image: StoredImage): Promise<(bytes: Uint8Array) => Samples> {
  if (!lerc.isLoaded()) await lerc.load();
  const wrapping = image.directory.numbers(TAG.lercParameters)?.[1];
  const unzstd = wrapping === WRAPPED_IN_ZSTD ? await zstdCodec() : undefined;
  // Values that LERC cannot shrink take their full size, with a mask and headers on top.
  const largest = (image.blockWidth * image.blockHeight * image.stride * image.bits) / 4 + 4096;
  return (bytes) => {
    const blob =
      unzstd?.(bytes, largest) ??
      (wrapping === WRAPPED_IN_DEFLATE ? inflateSync(bytes, { maxOutputLength: largest }) : bytes);
    const { rest, emptyBands } = withoutEmptyBands(blob);
    assertClaim(lercClaim(rest), image.blockWidth * image.blockHeight * image.stride);
    return withMask(lerc.decode(new Uint8Array(rest), { returnInterleaved: true }), image, emptyBands);
  };
}
