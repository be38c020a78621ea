import type { Ring } from '../../../shared/geometry/ring.ts';
import type { Spans } from './runs.ts';

/** Every end of a run is one vertical edge, a pixel long. Even ones start a run and go up; odd ones go down. */
interface Edges {
  x: Int32Array;
  y: Int32Array;
  next: Int32Array;
}

export interface Contour {
  start: number;
  /** Negative for a hole. */
  area: number;
  vertices: number;
  /** True for a shell that lies in a hole of another. */
  isIsland: boolean;
}

/**
 * Along the line between two rows, the edges that touch it pair off from left to right, each pair joined by a level
 * stretch of boundary. Starts sort before ends, so that pixels which meet at a corner share a ring.
 */
function link(rows: Spans[]): Edges {
  const total = rows.reduce((sum, spans) => sum + spans.length, 0);
  const [x, y, next] = [0, 0, 0].map(() => new Int32Array(total));
  for (let row = 0, above = 0, below = 0; row <= rows.length; row++) {
    const spans = rows[row] ?? [];
    const [aboveEnd, belowEnd] = [below, below + spans.length];
    if (spans.length > 0) x.set(spans, below);
    y.fill(row, below, belowEnd);
    const take = (): number => {
      const aboveFirst =
        below === belowEnd || (above < aboveEnd && (x[above] - x[below] || (above & 1) - (below & 1)) <= 0);
      return aboveFirst ? above++ : below++;
    };
    while (above < aboveEnd || below < belowEnd) {
      const [first, second] = [take(), take()];
      const firstArrives = first < aboveEnd === ((first & 1) === 1);
      next[firstArrives ? first : second] = firstArrives ? second : first;
    }
  }
  return { x, y, next };
}

/** The boundaries of runs, measured before any is turned into points. */
export class Contours {
  private readonly edges: Edges;

  constructor(rows: Spans[]) {
    this.edges = link(rows);
  }

  *measure(): Iterable<Contour> {
    const { x, next } = this.edges;
    // 1 on a shell, -1 on a hole, 0 until walked.
    const side = new Int8Array(x.length);
    for (let start = 0, shellsOpen = 0; start < x.length; start++) {
      if (side[start] === 0) {
        const contour = { start, area: 0, vertices: 0, isIsland: shellsOpen > 0 };
        for (let edge = start; side[edge] === 0; edge = next[edge]) {
          side[edge] = start & 1 ? -1 : 1;
          contour.area += edge & 1 ? x[edge] : -x[edge];
          if (x[next[edge]] !== x[edge]) contour.vertices += 2;
        }
        yield contour;
      }
      if (side[start] > 0) shellsOpen += start & 1 ? -1 : 1;
    }
  }

  /** A shell starts at its top left corner. */
  ring({ start }: Contour): Ring {
    const { x, y, next } = this.edges;
    const ring: Ring = [];
    let edge = start;
    do {
      const level = y[edge] + (edge & 1);
      if (x[next[edge]] !== x[edge]) ring.push([x[edge], level], [x[next[edge]], level]);
      edge = next[edge];
    } while (edge !== start);
    return ring;
  }
}
