/** Returns what was decoded, at most `size` bytes. */
export function decodePackBits(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let written = 0;
  for (let at = 0; at < input.length && written < size;) {
    const header = input[at++];
    if (header < 128) {
      const literal = input.subarray(at, at + Math.min(header + 1, size - written));
      output.set(literal, written);
      written += literal.length;
      at += header + 1;
    } else if (header > 128) {
      output.fill(input[at++], written, (written += 257 - header));
    }
  }
  return output.subarray(0, Math.min(size, written));
}
