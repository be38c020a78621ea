// Times along dimensions, however they are stored: as numbers, as text, or as a forecast's start and its periods.
import { InputError } from '../../../shared/problem.ts';
import { clockOf, isTimeUnit, lengthOf, type Clock } from './cf-time.ts';
import { isCoordinate, relative, sizeOf, textOf, type Cube, type Variable } from './cube.ts';
import { readValues } from './values.ts';

/** One step along a dimension. */
export type Pin = [dimension: string, index: number];

export interface Series {
  /** The variable that states the times, or their periods. */
  variable: Variable;
  dimensions: string[];
  shape: number[];
  /** Throws for units or a calendar that cannot be read. */
  clock(): Clock;
  /** The clock's ticks, with NaN for a time that is missing. */
  read(pin?: Pin): Promise<Float64Array>;
}

type Shaped = Pick<Variable, 'dimensions' | 'shape'>;

const startOf = ({ dimensions }: Shaped, pin?: Pin): number[] =>
  dimensions.map((name) => (name === pin?.[0] ? pin[1] : 0));
const countOf = ({ dimensions, shape }: Shaped, pin?: Pin): number[] =>
  shape.map((length, at) => (dimensions[at] === pin?.[0] ? 1 : length));
const valuesAt = (variable: Variable, pin?: Pin): Promise<Float64Array> =>
  readValues(variable, startOf(variable, pin), countOf(variable, pin));

function clockFor(variable: Variable, units = textOf(variable, 'units')): () => Clock {
  let clock: Clock | undefined;
  return () => (clock ??= clockOf(units, textOf(variable, 'calendar')));
}

export function seriesOf(variable: Variable): Series {
  const [{ dimensions, shape }, clock] = [variable, clockFor(variable)];
  return {
    variable,
    dimensions,
    shape,
    clock,
    read: async (pin) => (await valuesAt(variable, pin)).map(clock().tickOf),
  };
}

/** Dates that are written out. NetCDF keeps text as letters along a last dimension, which the data do not have. */
export function textSeriesOf(variable: Variable, lead: Variable): Series {
  const last = variable.dimensions.at(-1);
  const isSpelt = last !== undefined && !isCoordinate(variable) && !lead.dimensions.includes(last);
  const [end, letters] = isSpelt ? [-1, variable.shape.at(-1)!] : [undefined, 1];
  const clock = clockFor(variable, 'seconds since 1970-01-01');
  return {
    variable,
    dimensions: variable.dimensions.slice(0, end),
    shape: variable.shape.slice(0, end),
    clock,
    async read(pin) {
      const pieces = Array.from(await variable.read(startOf(variable, pin), countOf(variable, pin)), (piece) =>
        typeof piece === 'string' ? piece : String.fromCharCode(Number(piece) || 0),
      );
      return Float64Array.from({ length: pieces.length / letters }, (_, at) => {
        const text = pieces
          .slice(at * letters, (at + 1) * letters)
          .join('')
          .replaceAll('\0', '');
        const tick = clock().tickIn(text);
        if (text.trim() && Number.isNaN(tick))
          throw new InputError(
            `its time “${text}” in ${variable.name} is no date`,
            'Correct that variable.',
            'invalid-date',
          );
        return tick;
      });
    },
  };
}

/** A variable's cell bounds, with its own units and calendar where they state none. */
export function boundsOf(cube: Cube, variable: Variable): Variable | undefined {
  const name = textOf(variable, 'bounds') || textOf(variable, 'climatology');
  const bounds = name ? relative(cube, variable, name) : undefined;
  if (!bounds || bounds.dataType === 'other') return undefined;
  const units = textOf(isTimeUnit(textOf(bounds, 'units')) ? bounds : variable, 'units');
  const calendar = textOf(bounds, 'calendar') || textOf(variable, 'calendar');
  // Plain HDF5 and some Zarr stores name no dimensions, and those of bounds are their coordinate's with one more.
  const dimensions = bounds.dimensions.map((own, at) => variable.dimensions[at] ?? own);
  return { ...bounds, dimensions, attributes: { ...bounds.attributes, units, calendar } };
}

/** Each time with each period added, or with `sign` -1 taken off. The period's unit must have a fixed length. */
export function shifted(times: Series, period: Variable, sign: 1 | -1): Series {
  const dimensions = [...new Set([...times.dimensions, ...period.dimensions])];
  const shape = dimensions.map(
    (name) => times.shape[times.dimensions.indexOf(name)] ?? period.shape[period.dimensions.indexOf(name)],
  );
  const unit = sign * lengthOf(textOf(period, 'units'))!;
  return {
    variable: period,
    dimensions,
    shape,
    clock: times.clock,
    async read(pin) {
      const [ticks, periods, count] = [
        await times.read(pin),
        await valuesAt(period, pin),
        countOf({ dimensions, shape }, pin),
      ];
      const placeIn = (part: Shaped, place: number): number =>
        part.dimensions.reduce((sum, name) => {
          const at = dimensions.indexOf(name);
          return sum * count[at] + (Math.floor(place / sizeOf(count.slice(at + 1))) % count[at]);
        }, 0);
      return Float64Array.from({ length: sizeOf(count) }, (_, place) =>
        Math.round(ticks[placeIn(times, place)] + unit * periods[placeIn(period, place)]),
      );
    },
  };
}
