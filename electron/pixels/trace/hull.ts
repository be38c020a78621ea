import { convexHull, hullCovers } from '../../../shared/geometry/hull.ts';
import type { Point, Ring } from '../../../shared/geometry/ring.ts';
import type { Cell, Place } from './cells.ts';
import { likelyRim } from './likely-rim.ts';
import type { Mask } from './mask.ts';

/** Beyond these, the points inside the hull so far are dropped. */
const POINTS_HELD = 4096;

function cornersOf({ left, top, width, height }: Cell): Point[] {
  return [
    [left, top],
    [left + width, top],
    [left + width, top + height],
    [left, top + height],
  ];
}

/** The hull of what is known and of the valid pixels in some cells. */
async function hullOfCells(mask: Mask, places: Place[], known: Ring = []): Promise<Ring> {
  let points = [...known];
  let bound = 2 * points.length + POINTS_HELD;
  await mask.visitExtremes(places, (extremes, { left, top }) => {
    for (const point of extremes) points.push([left + point[0], top + point[1]]);
    if (points.length < bound) return;
    points = convexHull(points);
    bound = 2 * points.length + POINTS_HELD;
  });
  return points.length > 0 ? convexHull(points) : [];
}

/**
 * The hull of some rows of cells that are as wide as the image. They are read from the top and the bottom, until the hull
 * covers those between. Each round takes half as many as have been read, which keeps round trips to a store few.
 */
export async function hullOfStrips(mask: Mask, firstRow: number, endRow: number): Promise<Ring> {
  let hull: Ring = [];
  const isCovered = (y: number): boolean => hullCovers(hull, [0, y]) && hullCovers(hull, [mask.width, y]);
  for (let top = firstRow, end = endRow; top < end;) {
    const last = mask.cell(0, end - 1);
    const places: Place[] = [];
    if (!isCovered(mask.cell(0, top).top))
      for (let left = 1 + ((top - firstRow) >> 1); left > 0 && top < end; left--) places.push([0, top++]);
    if (!isCovered(last.top + last.height))
      for (let left = 1 + ((endRow - end) >> 1); left > 0 && top < end; left--) places.push([0, --end]);
    if (places.length === 0) break;
    hull = await hullOfCells(mask, places, hull);
  }
  return hull;
}

/** The cells not yet read: in each row, those from `first` to `last`. */
class Unread {
  readonly first: Int32Array;
  readonly last: Int32Array;

  constructor(private readonly mask: Mask) {
    this.first = new Int32Array(mask.rows);
    this.last = new Int32Array(mask.rows).fill(mask.columns - 1);
  }

  take(column: number, row: number): void {
    if (column === this.first[row]) this.first[row]++;
    else this.last[row]--;
  }

  /** The slight cells at either end of each row, outermost first. */
  slightEnds(): Place[] {
    const places: Place[] = [];
    for (let row = 0; row < this.mask.rows; row++) {
      let column = this.first[row];
      for (; column <= this.last[row] && this.mask.isSlight(column, row); column++) places.push([column, row]);
      for (let back = this.last[row]; back > column && this.mask.isSlight(back, row); back--) places.push([back, row]);
    }
    return places;
  }

  /** The cells that hold a vertex of the largest hull still possible, unless the known hull already has it. */
  outermost(known: Ring): Place[] {
    const owners = new Map<Point, Place>();
    const { first, last } = this;
    const isOpen = (row: number): boolean => first[row] <= last[row];
    for (let row = 0; row < first.length; row++) {
      if (!isOpen(row)) continue;
      for (const ends of [first, last]) {
        const isMidColumn =
          isOpen(row - 1) && isOpen(row + 1) && ends[row - 1] === ends[row] && ends[row + 1] === ends[row];
        if (!isMidColumn)
          for (const corner of cornersOf(this.mask.cell(ends[row], row))) owners.set(corner, [ends[row], row]);
      }
    }
    const places = convexHull([...known, ...owners.keys()]).flatMap((vertex) =>
      hullCovers(known, vertex) ? [] : [owners.get(vertex)!],
    );
    return [...new Map(places.map((place) => [place.join(), place])).values()];
  }
}

/**
 * The exact convex hull of the valid pixels, from as few cells as can prove it. Were every unread cell full, the hull
 * would have certain vertices; only the cells that hold those are read, until reading no more could change it.
 */
export async function traceHull(mask: Mask): Promise<Ring> {
  if (mask.columns === 1) return hullOfStrips(mask, 0, mask.rows);
  const unread = new Unread(mask);
  let hull: Ring = [];
  const read = async (places: Place[]): Promise<void> => {
    hull = await hullOfCells(mask, places, hull);
    for (const place of places) unread.take(...place);
  };
  if (mask.isFar) mask.expect(likelyRim(mask));
  let hasClearedCollar = false;
  for (let places = unread.outermost(hull); places.length > 0; places = unread.outermost(hull)) {
    await read(places);
    if (hasClearedCollar || unread.outermost(hull).length === 0) continue;
    // The collar is taken in one go, since peeling it would cost a round for each layer of cells.
    hasClearedCollar = true;
    await read(unread.slightEnds());
  }
  return hull;
}
