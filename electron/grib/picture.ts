import type { LayerPicture } from '../../shared/api.ts';
import { projectorFor } from '../../shared/crs/projector.ts';
import { fit } from '../../shared/footprint/fit.ts';
import { boxRing } from '../../shared/geometry/ring.ts';
import { RADIANS_PER_DEGREE } from '../../shared/geometry/surface.ts';
import type { Field } from './decode.ts';

const LONGEST_SIDE = 1600;
const LAST_LATITUDE = 85.05;
/** Pixels between two that are projected exactly. Those between are placed on the line that joins them. */
const STRIDE = 4;

const toMercator = (latitude: number): number =>
  Math.asinh(Math.tan(latitude * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;
const toLatitude = (mercator: number): number =>
  Math.atan(Math.sinh(mercator * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;

/** A field resampled to the map's own projection, by nearest cell. */
export function pictureOf({ grid, values }: Field): LayerPicture {
  const { bbox } = fit([{ grid, rings: [boxRing([0, 0, grid.width, grid.height])], convex: true }], {});
  const [west, east] = [bbox[0], bbox[2] + (bbox[2] < bbox[0] ? 360 : 0)];
  const [south, north] = [Math.max(bbox[1], -LAST_LATITUDE), Math.min(bbox[3], LAST_LATITUDE)];
  const [top, bottom] = [north, south].map(toMercator);
  const step = Math.max(east - west, top - bottom) / LONGEST_SIDE;
  const [width, height] = [east - west, top - bottom].map((side) => Math.max(1, Math.round(side / step)));
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }

  const { fromLonLat, period } = projectorFor(grid.crs);
  const [across, , left, , down, upper] = grid.transform;
  const turn = grid.crs.parameters.proj === 'ob_tran' ? 360 : period;
  const cellAt = (x: number, latitude: number): number[] => {
    const [gridX, gridY] = fromLonLat(west + ((x + 0.5) * (east - west)) / width, latitude) ?? [NaN, NaN];
    return [
      (turn === Infinity ? gridX - left : (((gridX - left) % turn) + turn) % turn) / across,
      (gridY - upper) / down,
    ];
  };
  const levels = Buffer.alloc(width * height);
  for (let y = 0; y < height; y++) {
    const latitude = toLatitude(top + ((y + 0.5) * (bottom - top)) / height);
    for (let x = 0, from = cellAt(0, latitude); x < width; x += STRIDE) {
      const to = cellAt(x + STRIDE, latitude);
      const isSmooth = Math.abs(to[0] - from[0]) < grid.width / 4;
      for (let i = 0; i < STRIDE && x + i < width; i++) {
        const [column, row] = isSmooth
          ? [from[0] + ((to[0] - from[0]) * i) / STRIDE, from[1] + ((to[1] - from[1]) * i) / STRIDE]
          : cellAt(x + i, latitude);
        const value =
          column >= 0 && column < grid.width && row >= 0 && row < grid.height
            ? values[Math.floor(row) * grid.width + Math.floor(column)]
            : NaN;
        if (!Number.isNaN(value)) levels[y * width + x + i] = 1 + Math.round((254 * (value - low)) / (high - low || 1));
      }
      from = to;
    }
  }
  return {
    box: [west, south, east, north],
    width,
    height,
    range: low <= high ? [low, high] : undefined,
    levels: levels.toString('base64'),
  };
}
