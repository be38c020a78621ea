const CLEAR = 256;
const END = 257;
const FIRST_FREE = 258;
const TABLE_SIZE = 4096;
/** Above this, one call to the runtime's copy beats a loop. */
const LONG_STRING = 32;

const starts = new Int32Array(TABLE_SIZE);
const lengths = new Int32Array(TABLE_SIZE);

/**
 * TIFF's LZW. Every string in the table has already been written once, so an entry is just a place and a length in
 * the output. Returns what was decoded, at most `size` bytes.
 */
export function decodeLzw(input: Uint8Array, size: number): Uint8Array {
  const output = Buffer.allocUnsafeSlow(size);
  let written = 0;
  let width = 9;
  let next = FIRST_FREE;
  let previousLength = 0;
  let buffer = 0;
  let buffered = 0;
  for (let at = 0; written < size;) {
    if (buffered < width) {
      if (at >= input.length) break;
      buffer = (buffer << 16) | (input[at] << 8) | (at + 1 < input.length ? input[at + 1] : 0);
      at += 2;
      buffered += 16;
    }
    buffered -= width;
    const code = (buffer >>> buffered) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      width = 9;
      next = FIRST_FREE;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && next < TABLE_SIZE) {
      starts[next] = written - previousLength;
      lengths[next++] = previousLength + 1;
      // TIFF widens its codes one entry early.
      if (next === (1 << width) - 1 && width < 12) width++;
    }
    if (code < CLEAR) {
      output[written++] = code;
      previousLength = 1;
      continue;
    }
    if (code >= next) throw new Error('an LZW code is out of range');
    previousLength = Math.min(lengths[code], size - written);
    let from = starts[code];
    const end = written + previousLength;
    if (previousLength > LONG_STRING) {
      // The last byte may be the first of this very copy.
      output.copyWithin(written, from, from + previousLength - 1);
      from += previousLength - 1;
      written = end - 1;
    }
    while (written < end) output[written++] = output[from++];
  }
  return output.subarray(0, written);
}
