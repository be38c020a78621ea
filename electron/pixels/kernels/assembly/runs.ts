/** Runs of equal pixels, of any type: each byte is compared with the one a pixel further on. */

function differing(at: usize, pixelBytes: usize): u32 {
  return (<u32>i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at + pixelBytes)))) ^ 0xffff;
}

/** How many of `count` pixels, from the first on, equal the first. */
export function alikeAtStart(start: usize, count: usize, pixelBytes: usize): usize {
  const compared = (count - 1) * pixelBytes;
  let same: usize = 0;
  for (; same < compared; same += 16) {
    const marks = differing(start + same, pixelBytes);
    if (marks) return 1 + min<usize>(same + ctz(marks), compared) / pixelBytes;
  }
  return count;
}

/** How many of `count` pixels, from the last back, equal the last. */
export function alikeAtEnd(start: usize, count: usize, pixelBytes: usize): usize {
  const compared = (count - 1) * pixelBytes;
  let same: usize = 0;
  for (; same < compared; same += 16) {
    const marks = differing(start + compared - same - 16, pixelBytes);
    if (marks) return 1 + min<usize>(same + clz(marks << 16), compared) / pixelBytes;
  }
  return count;
}
