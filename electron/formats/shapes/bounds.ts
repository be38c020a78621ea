import type { Box } from '../../../shared/geometry/ring.ts';

export const emptyBox = (): Box => [Infinity, Infinity, -Infinity, -Infinity];

/** Grows a box, in place, round x, y, x, y and so on. */
export function widen(box: Box, xy: ArrayLike<number>): void {
  for (let at = 0; at < xy.length; at += 2) {
    if (xy[at] < box[0]) box[0] = xy[at];
    if (xy[at + 1] < box[1]) box[1] = xy[at + 1];
    if (xy[at] > box[2]) box[2] = xy[at];
    if (xy[at + 1] > box[3]) box[3] = xy[at + 1];
  }
}

export function boxRound(boxes: Box[]): Box {
  const whole = emptyBox();
  for (const box of boxes) if (box[0] <= box[2]) widen(whole, box);
  return whole;
}

/** Longitudes may run from 0 to 360. */
export const isLonLat = (x: number, y: number): boolean => x >= -180.001 && x <= 360 && Math.abs(y) <= 90.001;
