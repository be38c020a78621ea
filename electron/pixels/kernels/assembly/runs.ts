/** Finds where nodata ends, sixteen bytes at a time. */

/** Each byte is compared with the one a pixel further on, which serves for pixels of any type. */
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

function rowEnds(row: usize, length: usize, nodata: v128, sizeShift: usize, to: usize): void {
  let first: usize = 0;
  let marks: u32 = 0;
  while (first < length && !(marks = other(row + first, nodata))) first += 16;
  first += ctz(marks);
  let end: usize = 0;
  if (first < length) {
    for (end = length; !(marks = other(row + end - 16, nodata));) end -= 16;
    end -= clz(marks << 16);
  } else first = length;
  store<u32>(to, first >> sizeShift);
  store<u32>(to, (end + (1 << sizeShift) - 1) >> sizeShift, 4);
}

function other(at: usize, nodata: v128): u32 {
  return (<u32>i8x16.bitmask(i8x16.eq(v128.load(at), nodata))) ^ 0xffff;
}

/**
 * Looks at rows of `length` bytes of integers of `size` bytes. For each run of rows that are alike in their first column
 * that is not `nodata` and the one after their last, it writes those two and the row after the run. Returns how many
 * words that took.
 */
export function findEnds(
  start: usize,
  rowBytes: usize,
  rows: usize,
  length: usize,
  size: usize,
  nodata: i32,
  to: usize,
): usize {
  const pattern = size === 1 ? i8x16.splat(<i8>nodata) : size === 2 ? i16x8.splat(<i16>nodata) : i32x4.splat(nodata);
  let at = to;
  for (let row: usize = 0; row < rows; row++) {
    rowEnds(start + row * rowBytes, length, pattern, ctz(size), at);
    if (row === 0 || load<u64>(at) !== load<u64>(at - 12)) at += 12;
    store<u32>(at - 4, row + 1);
  }
  return (at - to) >> 2;
}
