import type { Point, Ring } from '../../../shared/geometry/ring.ts';
import type { Cell } from './cells.ts';
import { Contours, type Contour } from './contours.ts';
import type { CellMask, Mask } from './mask.ts';
import { Runs, type Spans } from './runs.ts';

export interface Outline {
  rings: Ring[];
  /** Above 1 when the mask was too intricate, and was traced in squares of this many pixels. */
  step: number;
}

export const MAX_OUTLINE_VERTICES = 100_000;
const SIDES = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

function addCell(runs: Runs, mask: CellMask, { left, top, width, height }: Cell): void {
  if (mask === 'empty') return;
  const [full, none] = [Buffer.alloc(width, 1), Buffer.alloc(width, 0)];
  for (let row = 0; row < height; row++) {
    const start = row * width;
    if (mask === 'full' || full.compare(mask, start, start + width) === 0) {
      runs.add(top + row, [left, left + width]);
    } else if (none.compare(mask, start, start + width) !== 0) {
      const spans: Spans = [];
      for (let x = 0, state = 0; x < width; x++) {
        if (mask[start + x] === state) continue;
        state ^= 1;
        spans.push(left + x);
      }
      if (spans.length % 2 === 1) spans.push(left + width);
      runs.add(top + row, spans);
    }
  }
}

function hasGapOnSide(mask: CellMask, { width, height }: Cell, [dx, dy]: number[]): boolean {
  if (typeof mask === 'string') return mask === 'empty';
  if (dy !== 0) return (dy < 0 ? mask.subarray(0, width) : mask.subarray(-width)).includes(0);
  for (let at = dx < 0 ? 0 : width - 1; at < width * height; at += width) if (mask[at] === 0) return true;
  return false;
}

/** Without holes, only cells that nodata can reach from the border matter. The others are taken as full, unread. */
async function readRuns(mask: Mask, holes: boolean): Promise<Runs> {
  const { columns, rows } = mask;
  const runs = new Runs(mask.height);
  const reached = new Uint8Array(columns * rows);
  let front: [number, number][] = [];
  const reach = (column: number, row: number): void => {
    if (column < 0 || row < 0 || column >= columns || row >= rows || reached[row * columns + column]) return;
    reached[row * columns + column] = 1;
    front.push([column, row]);
  };
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (holes || row === 0 || column === 0 || row === rows - 1 || column === columns - 1) reach(column, row);
    }
  }
  while (front.length > 0) {
    const places = front;
    front = [];
    await mask.visit(places, (cellMask, column, row) => {
      const cell = mask.cell(column, row);
      addCell(runs, cellMask, cell);
      for (const side of SIDES) if (hasGapOnSide(cellMask, cell, side)) reach(column + side[0], row + side[1]);
    });
  }
  for (let first = reached.indexOf(0); first >= 0;) {
    const end = reached.indexOf(1, first);
    const cell = mask.cell(first % columns, Math.floor(first / columns));
    addCell(runs, 'full', { ...cell, width: cell.width * (end - first) });
    first = reached.indexOf(0, end);
  }
  return runs;
}

function keptContours(contours: Contours, holes: boolean, minArea: number): Contour[] | undefined {
  const kept: Contour[] = [];
  let vertices = 0;
  for (const contour of contours.measure()) {
    if (Math.abs(contour.area) < minArea || (!holes && (contour.area < 0 || contour.isIsland))) continue;
    vertices += contour.vertices;
    if (vertices > MAX_OUTLINE_VERTICES) return undefined;
    kept.push(contour);
  }
  return kept;
}

/** The boundary of the valid pixels. Parts and holes of fewer than `minArea` pixels are left out. */
export async function traceOutline(mask: Mask, holes: boolean, minArea: number): Promise<Outline> {
  const runs = await readRuns(mask, holes);
  for (; ; runs.coarsen()) {
    const { step } = runs;
    const contours = new Contours(runs.rows);
    const kept = keptContours(contours, holes, minArea / step ** 2);
    const toPixels = ([x, y]: Point): Point => [Math.min(mask.width, x * step), Math.min(mask.height, y * step)];
    if (kept) return { rings: kept.map((contour) => contours.ring(contour).map(toPixels)), step };
  }
}
