import { convexHull, hullCovers } from '../../../shared/geometry/hull.ts';
import type { Point, Ring } from '../../../shared/geometry/ring.ts';
import type { Cell, CellMask, Mask } from './mask.ts';

type Place = [column: number, row: number];

function cornersOf({ left, top, width, height }: Cell): Point[] {
  return [
    [left, top],
    [left + width, top],
    [left + width, top + height],
    [left, top + height],
  ];
}

/** The outer corners of the first and last valid pixel of each row, short of those in a straight column. */
function extremesOf(mask: CellMask, cell: Cell): Point[] {
  if (typeof mask === 'string') return mask === 'full' ? cornersOf(cell) : [];
  const extend = (side: Point[], x: number, y: number): void => {
    if (side.at(-1)?.[0] === x) side[side.length - 1][1] = y + 1;
    else side.push([x, y], [x, y + 1]);
  };
  const [lefts, rights]: Point[][] = [[], []];
  const { width } = cell;
  for (let first = mask.indexOf(1); first >= 0;) {
    const row = Math.floor(first / width);
    const end = (row + 1) * width;
    const [left, right, y] = [
      cell.left + first - row * width,
      cell.left + mask.lastIndexOf(1, end - 1) - row * width + 1,
      cell.top + row,
    ];
    extend(lefts, left, y);
    extend(rights, right, y);
    first = mask.indexOf(1, end);
  }
  return lefts.concat(rights);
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
  const unread = new Unread(mask);
  let hull: Ring = [];
  const read = (places: Place[]): Promise<void> =>
    mask.visit(places, (cellMask, column, row) => {
      unread.take(column, row);
      const points = extremesOf(cellMask, mask.cell(column, row));
      if (points.length > 0) hull = convexHull([...hull, ...points]);
    });
  if (mask.columns * mask.rows === 1) return read([[0, 0]]).then(() => hull);
  let hasClearedCollar = false;
  for (let places = unread.outermost(hull); places.length > 0; places = unread.outermost(hull)) {
    await read(places);
    if (hasClearedCollar || unread.outermost(hull).length === 0) continue;
    // The collar is taken in one go, since peeling it would cost a round trip to the store for each layer of cells.
    hasClearedCollar = true;
    await read(unread.slightEnds());
  }
  return hull;
}
