import type { Samples } from '../image.ts';
import type { BandTest } from '../validity.ts';

/** The innermost loop: it meets every pixel that is decoded. */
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

/** Marks only the first and the last valid pixel, which is all that a hull needs, and passes over those between. */
export const markRowEnds: typeof markRow = (values, from, stride, out, start, end, { low, high }) => {
  let [first, last] = [start, end - 1];
  for (let at = from; first <= last && !(values[at] < low || values[at] > high); at += stride) first++;
  if (first > last) return;
  for (let at = from + (last - start) * stride; !(values[at] < low || values[at] > high); at -= stride) last--;
  out[first] = out[last] = 1;
};
