import type { Samples } from '../image.ts';
import { kernelsHolding, type Rows } from '../kernels/kernels.ts';
import type { BandTest } from '../validity.ts';

/** The innermost loop of an outline: it meets every pixel that is decoded. */
export function markRow(
  values: Samples,
  from: number,
  stride: number,
  out: Uint8Array,
  start: number,
  end: number,
  test: BandTest,
): void {
  const { low, high } = test;
  if (
    low === high &&
    typeof values[from] === typeof low &&
    !(values instanceof Float32Array || values instanceof Float64Array)
  ) {
    for (let to = start, at = from; to < end; to++, at += stride) if (values[at] !== low) out[to] = 1;
  } else {
    for (let to = start, at = from; to < end; to++, at += stride)
      if (values[at] < low || values[at] > high) out[to] = 1;
  }
}

/** A run of nodata is passed over by a kernel once it is this many pixels long. */
const WORTH_A_CALL = 32;

/**
 * How many of a row's `count` pixels are not valid, from its start or, with a `direction` of -1, from its end.
 * `from` is the first pixel's first sample, and `channel` the one that is tested.
 */
function marginOf(
  values: Samples,
  from: number,
  { stride, channel, count }: { stride: number; channel: number; count: number },
  { low, high }: BandTest,
  direction: 1 | -1,
): number {
  const start = from + channel + (direction < 0 ? (count - 1) * stride : 0);
  let margin = 0;
  for (let streak = 1; margin < count; streak++) {
    const value = values[start + direction * margin * stride];
    if (value < low || value > high) break;
    const run = streak % WORTH_A_CALL === 0 && kernelsHolding(values)?.run;
    if (run) {
      const { byteOffset, BYTES_PER_ELEMENT: size } = values as Uint8Array;
      const [row, pixelBytes] = [byteOffset + from * size, stride * size];
      margin +=
        direction < 0
          ? run.alikeAtEnd(row, count - margin, pixelBytes)
          : run.alikeAtStart(row + margin * pixelBytes, count - margin, pixelBytes);
    } else margin++;
  }
  return margin;
}

/**
 * All that a hull needs of some rows: for each run of rows that are alike in it, their first valid column, the one after
 * their last, which is zero if they have none, and the row after the run. It lasts until the next block is decoded.
 */
export function endsOfRows(
  values: Samples,
  from: number,
  shape: Rows & { stride: number; channel: number },
  test: BandTest,
): ArrayLike<number> {
  const { stride, channel } = shape;
  const isOneValue = stride === 1 && test.low === test.high && typeof test.low === 'number';
  const found = isOneValue && kernelsHolding(values)?.endsOf(values, from, shape, test.low as number);
  if (found) return found;
  const [ends, pixels] = [[] as number[], { stride, channel, count: shape.width }];
  for (let row = 0, start = from; row < shape.rows; row++, start += shape.pitch) {
    const before = marginOf(values, start, pixels, test, 1);
    const end = before === shape.width ? 0 : shape.width - marginOf(values, start, pixels, test, -1);
    if (ends.at(-3) === before && ends.at(-2) === end) ends[ends.length - 1]++;
    else ends.push(before, end, row + 1);
  }
  return ends;
}
