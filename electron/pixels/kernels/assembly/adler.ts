const MODULUS: u64 = 65521;
/** Few enough that no lane of the sums overflows. */
const ROUND_BYTES: usize = 16 * 512;

function total(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return <u64>(i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1));
}

/** zlib's checksum, sixteen bytes at a time. */
export function adler32(at: usize, end: usize): u32 {
  const evenWeights = i16x8(16, 14, 12, 10, 8, 6, 4, 2);
  const oddWeights = i16x8(15, 13, 11, 9, 7, 5, 3, 1);
  const lowBytes = i16x8.splat(255);
  const ones = i16x8.splat(1);
  let low: u64 = 1;
  let high: u64 = 0;
  while (end - at >= 16) {
    const length = min<usize>((end - at) & ~15, ROUND_BYTES);
    let sums = i32x4.splat(0);
    let earlier = sums;
    let weighted = sums;
    for (const stop = at + length; at < stop; at += 16) {
      const bytes = v128.load(at);
      const even = v128.and(bytes, lowBytes);
      const odd = i16x8.shr_u(bytes, 8);
      earlier = i32x4.add(earlier, sums);
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(even, odd), ones));
      weighted = i32x4.add(
        weighted,
        i32x4.add(i32x4.dot_i16x8_s(even, evenWeights), i32x4.dot_i16x8_s(odd, oddWeights)),
      );
    }
    high = (high + low * length + 16 * total(earlier) + total(weighted)) % MODULUS;
    low = (low + total(sums)) % MODULUS;
  }
  for (; at < end; at++) {
    low += load<u8>(at);
    high += low;
  }
  return <u32>(((high % MODULUS) << 16) | (low % MODULUS));
}
