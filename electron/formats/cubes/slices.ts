import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { isQualityLayer } from '../../../shared/items/quality.ts';
import { type Advice, type ProblemCode } from '../../../shared/problem.ts';
import type { Image } from '../../pixels/image.ts';
import { madeImage, type Window } from '../../pixels/made-image.ts';
import { chosenBands, parseNodata, type Layer } from '../../pixels/validity.ts';
import type { Axes } from './axes.ts';
import { shortNameOf, sizeOf, type Variable } from './cube.ts';
import { canLack, readStored } from './values.ts';

/** A cube of more values than this gives its footprint from its first, middle and last slices. */
const ALL_READ_VALUES = 2e6;
const MOST_SLICES = 200;
const SAMPLED_VARIABLES = 3;
/** Chunks that run along time hold little of any one slice. Past this many values, its mask is not worth reading. */
const MAX_VALUES_FOR_SLICE = 300e6;
const BLOCK_SIDE = 512;
const BLOCK_VALUES = 1 << 20;

type Slice = [variable: Variable, index: number];

/** A cube's data as pictures: one for each variable at each time, level and so on. */
export class Slices {
  readonly width: number;
  readonly height: number;
  readonly notes: Advice[] = [];

  /** `step` keeps to one step of time. With `isFlipped`, the last row that is stored is the first. */
  constructor(
    private readonly axes: Axes,
    private readonly isFlipped: boolean,
    private readonly step?: number,
  ) {
    const [{ dimensions, shape }] = axes.data;
    [this.height, this.width] = axes.dimensions.map((name) => shape[dimensions.indexOf(name)]);
  }

  countOf(variable = this.axes.data[0]): number {
    return sizeOf(variable.shape.filter((_, at) => this.fixedIndexOf(variable.dimensions[at]) === undefined));
  }

  /** The first variable's slices as bands, with NaN where there is no value. */
  image(bands: number, noData?: number): Image {
    return madeImage(Float64Array, { ...this.layout('values'), bands }, (window, band) =>
      this.read([this.axes.data[0], band], window, noData),
    );
  }

  /** A cell is valid where any chosen slice has a value. */
  layers(options: TraceOptions): Layer[] {
    const noData = options.no_data === undefined ? undefined : parseNodata(String(options.no_data));
    const [slices, isSample] = this.chosen(options);
    if (noData === undefined && !slices.every(([variable]) => canLack(variable))) return [];
    if (slices.some(([variable]) => this.valuesReadFor(variable) > MAX_VALUES_FOR_SLICE)) {
      this.note(
        'coarse-trace',
        'one slice of it takes too much reading, so its footprint is its whole grid',
        'Set the shape to extent to say that this is meant.',
      );
      return [];
    }
    const image = madeImage(Uint8Array, this.layout('valid'), async (window) => {
      const valid = new Uint8Array(window.width * window.height);
      let found = 0;
      for (const [at, slice] of slices.entries()) {
        const [values, before] = [await this.read(slice, window, noData), found];
        for (let i = 0; i < valid.length; i++)
          if (!valid[i] && !Number.isNaN(values[i])) [valid[i], found] = [1, found + 1];
        if (isSample && at > 0 && found > before)
          this.note(
            'coarse-trace',
            `its valid cells differ from slice to slice, and its footprint is that of ${slices.length} slices`,
            'Set the bands to all, which reads every one.',
          );
        if (found === valid.length) break;
      }
      return valid;
    });
    return [{ image, tests: [{ band: 0, low: 0, high: 0, fill: 0 }] }];
  }

  private note(code: ProblemCode, cause: string, fix: string): void {
    if (!this.notes.some((note) => note.cause === cause)) this.notes.push({ code, cause, fix });
  }

  private chosen({ bands = [1] }: TraceOptions): [slices: Slice[], isSample: boolean] {
    const { data } = this.axes;
    if (bands !== 'all' && String(bands) !== '1')
      return [chosenBands(this.countOf(), undefined, bands).map((band) => [data[0], band]), false];
    const telling = data.filter(
      ({ name, shape }, at) =>
        at === 0 || (!isQualityLayer(shortNameOf(name)) && shape.length === data[0].shape.length),
    );
    const total = telling.reduce((sum, variable) => sum + this.countOf(variable), 0);
    const readsAll = bands === 'all' || (total <= MOST_SLICES && total * this.width * this.height <= ALL_READ_VALUES);
    const slices = (readsAll ? telling : telling.slice(0, SAMPLED_VARIABLES)).flatMap((variable, at) => {
      const count = this.countOf(variable);
      const indexes = readsAll
        ? Array.from({ length: count }, (_, index) => index)
        : at > 0
          ? [0]
          : [0, count >> 1, count - 1];
      return [...new Set(indexes)].map((index): Slice => [variable, index]);
    });
    return [slices, slices.length < total];
  }

  /** 0 for the two dimensions of the grid, and undefined for one along which the slices run. */
  private fixedIndexOf(dimension: string): number | undefined {
    if (this.axes.dimensions.includes(dimension)) return 0;
    return dimension === this.axes.timeline.steps?.dimension ? this.step : undefined;
  }

  private valuesReadFor({ dimensions, chunks = [] }: Variable): number {
    return this.width * this.height * sizeOf(chunks.filter((_, at) => !this.axes.dimensions.includes(dimensions[at])));
  }

  /** Blocks are whole chunks, so that none is decoded for each of many blocks. */
  private layout(key: string): Pick<Image, 'key' | 'width' | 'height' | 'blockWidth' | 'blockHeight'> {
    const [{ width, height }, [{ dimensions, chunks }]] = [this, this.axes.data];
    const [down = 1, across = width] = this.axes.dimensions.map((name) => chunks?.[dimensions.indexOf(name)]);
    const blockWidth = Math.min(width, across * Math.ceil(BLOCK_SIDE / across));
    const rows = Math.min(
      down * Math.ceil(Math.min(BLOCK_SIDE, BLOCK_VALUES / blockWidth) / down),
      Math.ceil((4 * BLOCK_VALUES) / blockWidth),
    );
    return { key, width, height, blockWidth, blockHeight: Math.min(height, rows) };
  }

  private async read(
    [variable, index]: Slice,
    { left, top, width, height }: Window,
    noData?: number,
  ): Promise<Float64Array> {
    const { dimensions, shape } = variable;
    const [y, x] = this.axes.dimensions.map((name) => dimensions.indexOf(name));
    const [start, count] = [shape.map(() => 0), shape.map(() => 1)];
    for (let [at, rest] = [shape.length - 1, index]; at >= 0; at--) {
      const fixed = this.fixedIndexOf(dimensions[at]);
      start[at] = fixed ?? rest % shape[at];
      if (fixed === undefined) rest = Math.floor(rest / shape[at]);
    }
    [start[y], start[x], count[y], count[x]] = [this.isFlipped ? this.height - top - height : top, left, height, width];
    const stored = await readStored(variable, start, count, noData);
    if (y < x && !this.isFlipped) return stored;
    const values = new Float64Array(stored.length);
    for (let row = 0; row < height; row++) {
      const from = this.isFlipped ? height - 1 - row : row;
      if (y < x) values.set(stored.subarray(from * width, (from + 1) * width), row * width);
      else for (let column = 0; column < width; column++) values[row * width + column] = stored[column * height + from];
    }
    return values;
  }
}
