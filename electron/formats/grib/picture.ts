import type { LayerPicture } from '../../../shared/api/messages.ts';
import { fit } from '../../../shared/footprint/fit.ts';
import { placesIn } from '../../../shared/footprint/locate.ts';
import { boxRing } from '../../../shared/geometry/ring.ts';
import { fromMercator, toMercator } from '../../../shared/geometry/surface.ts';
import type { Field } from './decode.ts';

const LONGEST_SIDE = 1600;
const LAST_LATITUDE = 85.05;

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

  const lons = Array.from({ length: width }, (_, x) => west + ((x + 0.5) * (east - west)) / width);
  const places = placesIn(
    grid,
    lons,
    Array.from({ length: height }, (_, y) => fromMercator(top + ((y + 0.5) * (bottom - top)) / height)),
  );
  const levels = Buffer.alloc(width * height);
  for (let i = 0; i < levels.length; i++) {
    const [column, row] = [places[2 * i], places[2 * i + 1]];
    const value =
      column >= 0 && column < grid.width && row >= 0 && row < grid.height
        ? values[Math.floor(row) * grid.width + Math.floor(column)]
        : NaN;
    if (!Number.isNaN(value)) levels[i] = 1 + Math.round((254 * (value - low)) / (high - low || 1));
  }
  return {
    box: [west, south, east, north],
    width,
    height,
    range: low <= high ? [low, high] : undefined,
    levels: levels.toString('base64'),
  };
}
