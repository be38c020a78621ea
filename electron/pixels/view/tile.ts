import { TILE_PIXELS, type TileAddress } from '../../../shared/api/messages.ts';
import { placesIn } from '../../../shared/footprint/locate.ts';
import type { Grid } from '../../../shared/footprint/trace.ts';
import { fromMercator } from '../../../shared/geometry/surface.ts';
import type { Painter } from './painter.ts';

const MASK_COLOURS = [
  [33, 37, 41, 150],
  [255, 255, 255, 215],
];

const isInside = (places: Float64Array, at: number): boolean =>
  places[at] >= 0 && places[at] < 1 && places[at + 1] >= 0 && places[at + 1] < 1;

/** How wide an overview must be to give each pixel of the tile one of its own. */
function widthNeeded(places: Float64Array, { width, height }: Grid): number {
  let finest = Infinity;
  for (let at = 0; at < places.length - 2; at += 2)
    if (isInside(places, at))
      finest = Math.min(
        finest,
        Math.hypot(places[at + 2] - places[at], ((places[at + 3] - places[at + 1]) * height) / width) || Infinity,
      );
  return 1 / finest;
}

/** A Web Mercator tile of a raster's values or of its mask, as RGBA, by nearest pixel. */
export async function tileOf(
  painter: Painter,
  grid: Grid,
  { z, x, y }: TileAddress,
  showsMask: boolean,
): Promise<Uint8ClampedArray> {
  const shares = (first: number): number[] =>
    Array.from({ length: TILE_PIXELS }, (_, i) => (first + (i + 0.5) / TILE_PIXELS) / 2 ** z);
  const places = placesIn(
    grid,
    shares(x).map((share) => 360 * share - 180),
    shares(y).map((share) => fromMercator(180 - 360 * share)),
  );
  for (let at = 0; at < places.length; at++) places[at] /= at % 2 === 0 ? grid.width : grid.height;
  const width = widthNeeded(places, grid);
  if (!showsMask) return painter.colours(places, width);
  const rgba = new Uint8ClampedArray(2 * places.length);
  (await painter.validity(places, width)).forEach(
    (valid, i) => isInside(places, 2 * i) && rgba.set(MASK_COLOURS[valid], 4 * i),
  );
  return rgba;
}
