const LANES = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
const shuffle = memory.data(16, 16);

/** The shuffle that moves bytes up by `count`, and lets zeros in. */
function shiftBy(count: usize): v128 {
  return i8x16.sub(LANES, i8x16.splat(<i8>min<usize>(count, 16)));
}

/** A prefix sum over sixteen bytes at a time, each of which then gains the last sum of its band before them. */
function accumulateRow<T>(at: usize, end: usize, pixelBytes: usize): void {
  const first = at + pixelBytes;
  if (pixelBytes <= 16) {
    const carrying = v128.load(shuffle);
    const byOne = shiftBy(pixelBytes);
    const byTwo = shiftBy(2 * pixelBytes);
    const byFour = shiftBy(4 * pixelBytes);
    const byEight = shiftBy(8 * pixelBytes);
    for (let sums = i8x16.splat(0); at + 16 <= end; at += 16) {
      let own = v128.load(at);
      own = v128.add<T>(own, v128.swizzle(own, byOne));
      own = v128.add<T>(own, v128.swizzle(own, byTwo));
      own = v128.add<T>(own, v128.swizzle(own, byFour));
      if (sizeof<T>() === 1) own = v128.add<T>(own, v128.swizzle(own, byEight));
      sums = v128.add<T>(own, v128.swizzle(sums, carrying));
      v128.store(at, sums);
    }
  }
  for (at = max(at, first); at < end; at += sizeof<T>()) store<T>(at, load<T>(at) + load<T>(at - pixelBytes));
}

/** Undoes TIFF's horizontal predictor, in place. Each row is a call, which lets the engine swap in optimised code. */
export function accumulate(at: usize, length: usize, rowBytes: usize, sampleBytes: usize, pixelBytes: usize): void {
  for (let i: usize = 0; i < 16; i++) store<u8>(shuffle + i, 16 - pixelBytes + (i % pixelBytes));
  for (const end = at + length; at < end; at += rowBytes) {
    if (sampleBytes === 1) accumulateRow<u8>(at, at + rowBytes, pixelBytes);
    else if (sampleBytes === 2) accumulateRow<u16>(at, at + rowBytes, pixelBytes);
    else if (sampleBytes === 4) accumulateRow<u32>(at, at + rowBytes, pixelBytes);
    else accumulateRow<u64>(at, at + rowBytes, pixelBytes);
  }
}

function joinRow(to: usize, planes: usize, count: usize): void {
  let i: usize = 0;
  for (; i + 8 <= count; i += 8, to += 32) {
    const low = pairs(planes + 3 * count + i, planes + 2 * count + i);
    const high = pairs(planes + count + i, planes + i);
    v128.store(to, i16x8.shuffle(low, high, 0, 8, 1, 9, 2, 10, 3, 11));
    v128.store(to, i16x8.shuffle(low, high, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  }
  for (; i < count; i++)
    for (let plane: usize = 4; plane > 0; plane--) store<u8>(to++, load<u8>(planes + (plane - 1) * count + i));
}

function pairs(low: usize, high: usize): v128 {
  return v128.or(v128.load8x8_u(low), i16x8.shl(v128.load8x8_u(high), 8));
}

/** Turns rows of four planes of bytes, most significant first, into float32 values. `spare` has room for a row. */
export function joinPlanes(at: usize, length: usize, rowBytes: usize, spare: usize): void {
  for (const end = at + length; at < end; at += rowBytes) {
    memory.copy(spare, at, rowBytes);
    joinRow(at, spare, rowBytes >> 2);
  }
}
