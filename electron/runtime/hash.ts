import { hash } from 'node:crypto';

/** Tells contents apart. It is no defence against someone who wants two to look alike. */
export function fingerprint(contents: string | Uint8Array): string {
  return hash('sha1', contents, 'base64url');
}

function scrambled(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Sets three words to multiplicative hashes of a short text, for which a call of SHA-1 costs several times as much. */
export function hashInto(words: Int32Array, text: string): void {
  let first = 0x243f6a88;
  let second = 0x13198a2e;
  let third = 0x299f31d0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    first = Math.imul(first ^ (first >>> 15) ^ unit, 0x9e3779b1);
    second = Math.imul((second ^ (second >>> 13)) + unit, 0x85ebca77);
    third = Math.imul((third ^ (third >>> 17) ^ unit) + first, 0xc2b2ae3d);
  }
  words[0] = scrambled(first);
  words[1] = scrambled(second);
  words[2] = scrambled(third);
}

/** Tells sets of texts apart, in whatever order they come. */
export class SetHash {
  private readonly sums = new Int32Array(3);
  private readonly own = new Int32Array(3);

  add(text: string): void {
    hashInto(this.own, text);
    for (let word = 0; word < 3; word++) this.sums[word] += this.own[word];
  }

  toString(): string {
    return this.sums.join();
  }
}
