import type { Point } from '../../../shared/geometry/ring.ts';

/** Adds a point that is no higher than the others to one side of a hull, and drops those that it leaves inside. */
function extend(chain: Point[], x: number, y: number, side: 1 | -1): void {
  for (let last = chain.length - 1; last > 0; last--) {
    const from = chain[last - 1];
    const via = chain[last];
    if (side * ((via[0] - from[0]) * (y - from[1]) - (x - from[0]) * (via[1] - from[1])) > 0) break;
    chain.pop();
  }
  chain.push([x, y]);
}

/** Keeps those corners of rows of pixels that may be vertices of their hull. The fewest are kept when rows come from the top. */
export class Extremes {
  private readonly earlier: Point[] = [];
  private readonly lefts: Point[] = [];
  private readonly rights: Point[] = [];
  private bottom = 0;

  /** `runs` are as `endsOfRows` gives them, for rows whose corner is at `left` and `top`. */
  add(runs: ArrayLike<number>, left: number, top: number): void {
    if (top < this.bottom) this.earlier.push(...this.lefts.splice(0), ...this.rights.splice(0));
    this.bottom = top;
    for (let at = 0; at < runs.length; at += 3)
      this.addRun(left + runs[at], runs[at + 1] && left + runs[at + 1], top + runs[at + 2]);
  }

  points(): Point[] {
    return this.earlier.concat(this.lefts, this.rights);
  }

  private addRun(first: number, end: number, bottom: number): void {
    if (end > 0) {
      extend(this.lefts, first, this.bottom, -1);
      extend(this.lefts, first, bottom, -1);
      extend(this.rights, end, this.bottom, 1);
      extend(this.rights, end, bottom, 1);
    }
    this.bottom = bottom;
  }
}
