import type { Box } from '../../shared/geometry/ring.ts';

/** The map's tiles end here, on the globe too. */
export const LAST_LATITUDE = 85.0511;

export function widthOf(box: Box): number {
  return box[2] >= box[0] ? box[2] - box[0] : box[2] - box[0] + 360;
}

/** Either box may cross the antimeridian, or run past it. */
export function overlaps(box: Box | undefined, area: Box): boolean {
  if (!box || box[1] > area[3] || box[3] < area[1]) return false;
  const offset = (((box[0] - area[0]) % 360) + 360) % 360;
  return offset <= widthOf(area) || offset + widthOf(box) >= 360;
}
