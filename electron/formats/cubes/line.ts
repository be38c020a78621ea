import { wrap } from '../../../shared/geometry/surface.ts';
import { InputError } from '../../../shared/problem.ts';
import { rangeOf, relative, textOf, tidied, type Cube, type Variable } from './cube.ts';
import { readValues, withoutRange } from './values.ts';

/** The centres of a grid's rows or columns, in the units of its CRS. */
export interface Line {
  centres: Float64Array;
  /** The mean distance from one centre to the next. */
  step: number;
  isEven: boolean;
}

/** How far an even axis may stray, as a share of its step. Coordinates are often rounded. */
const UNEVENNESS = 0.05;
/** A value outside an axis's valid range is no coordinate where the axis leaps by this many of its usual steps. */
const LEAP = 4;

export const evenLine = (first: number, step: number, length: number): Line => ({
  centres: Float64Array.from({ length }, (_, at) => Number((first + at * step).toPrecision(14))),
  step,
  isEven: true,
});

function unwrapped(longitudes: Float64Array): Float64Array {
  const run = longitudes.slice();
  for (let at = 1; at < run.length; at++)
    run[at] += 360 * Math.round((run[at - 1] + wrap(run[at] - run[at - 1]) - run[at]) / 360);
  return run;
}

/** Valid ranges of axes are often stale, such as -180 to 180 on longitudes that run to 360. */
async function valuesOf(axis: Variable): Promise<Float64Array> {
  const valid = await readValues(axis);
  if (!valid.some(Number.isNaN)) return valid;
  const values = await readValues(withoutRange(axis));
  const steps = values
    .subarray(1)
    .map((value, at) => Math.abs(value - values[at]))
    .toSorted();
  if (values.some(Number.isNaN) || steps.at(-1)! > LEAP * steps[(steps.length - 1) >> 1] || steps[0] === 0)
    throw new InputError(`its axis ${axis.name} has missing values`, 'Correct that variable.', 'invalid-georeference');
  return values;
}

/**
 * The even axis that float32 values were rounded from, if there is one. They hold a UTM northing to half a metre. Of
 * the steps that fit, the one with the fewest digits is the likeliest.
 */
function beforeRounding(values: Float64Array, precision: number): [first: number, step: number] | undefined {
  const [{ length }, middle] = [values, (values.length - 1) / 2];
  const moment = values.reduce((sum, value, at) => sum + (at - middle) * (value - values[0]), 0);
  const slope = (12 * moment) / (length * (length ** 2 - 1));
  const steps = [1, 2, 3, 4, 5, 6, 7, 14].map((digits) => Number(slope.toPrecision(digits)));
  // An axis that was also worked out in 32 bits has been rounded twice.
  for (const roundings of [1.001, 2])
    for (const step of steps) {
      const [low, high] = rangeOf(values.map((value, at) => value - at * step))!;
      if (step !== 0 && high - low <= roundings * precision) return [Number(((low + high) / 2).toPrecision(10)), step];
    }
  return undefined;
}

/** `factor` turns the axis's values into the units of the CRS. `statedStep` serves an axis of one value with no bounds. */
export async function lineOf(
  cube: Cube,
  axis: Variable,
  factor: number,
  isLongitude: boolean,
  statedStep = 0,
): Promise<Line> {
  const values = await valuesOf(axis);
  const scaled = (each: Float64Array): Float64Array =>
    isLongitude ? unwrapped(each.map((value) => value * factor)) : each.map((value) => value * factor);
  const centres = scaled(values.map((value) => tidied(value, axis)));
  if (centres.length === 1) {
    const bounds = relative(cube, axis, textOf(axis, 'bounds'));
    const [low, high] = (bounds && rangeOf(await readValues(bounds))) ?? [0, 0];
    const step = (high - low) * factor || statedStep;
    return { centres, step, isEven: step !== 0 };
  }
  const step = Number(((centres.at(-1)! - centres[0]) / (centres.length - 1)).toPrecision(14));
  const isEven = step !== 0 && centres.every((value, at) => Math.abs((value - centres[0]) / step - at) < UNEVENNESS);
  if (isEven || axis.dataType !== 'float32') return { centres, step, isEven };
  const precision = 2 ** (Math.floor(Math.log2(rangeOf(values.map(Math.abs))![1])) - 23);
  const even = beforeRounding(scaled(values), precision * Math.abs(factor));
  return even ? evenLine(...even, centres.length) : { centres, step, isEven };
}
