/** Sorted and apart: start, end, start, end. */
export type Spans = number[];

/** Bounds the memory of a noisy mask, at about 16 bytes a run. */
const MAX_RUNS = 2_000_000;

function union(first: Spans, second: Spans): Spans {
  const joined: Spans = [];
  for (let i = 0, j = 0; i < first.length || j < second.length;) {
    const takesFirst = j >= second.length || (i < first.length && first[i] <= second[j]);
    const start = takesFirst ? first[i++] : second[j++];
    const end = takesFirst ? first[i++] : second[j++];
    const last = joined.length - 1;
    if (last > 0 && start <= joined[last]) joined[last] = Math.max(joined[last], end);
    else joined.push(start, end);
  }
  return joined;
}

function shrunk(spans: Spans, factor: number): Spans {
  return factor === 1 ? spans : spans.map((x, i) => (i % 2 === 0 ? Math.floor(x / factor) : Math.ceil(x / factor)));
}

/** Valid pixels as runs along each row. When there are too many, squares of pixels count as one, valid if any is. */
export class Runs {
  rows: Spans[];
  /** Pixels along the side of one square. */
  step = 1;
  private count = 0;

  constructor(height: number) {
    this.rows = Array.from({ length: height }, () => []);
  }

  add(y: number, spans: Spans): void {
    const row = Math.floor(y / this.step);
    const joined = union(this.rows[row], shrunk(spans, this.step));
    this.count += (joined.length - this.rows[row].length) / 2;
    this.rows[row] = joined;
    if (this.count > MAX_RUNS) this.coarsen();
  }

  coarsen(): void {
    const { rows } = this;
    this.step *= 2;
    this.rows = Array.from({ length: Math.ceil(rows.length / 2) }, (_, i) =>
      union(shrunk(rows[2 * i], 2), shrunk(rows[2 * i + 1] ?? [], 2)),
    );
    this.count = this.rows.reduce((sum, spans) => sum + spans.length / 2, 0);
  }
}
