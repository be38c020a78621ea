// GeoZarr's spatial convention, which places an array by attributes and needs no coordinates.
import type { Affine } from '../../../shared/footprint/trace.ts';
import { InputError } from '../../../shared/problem.ts';
import { numbersOf, shortNameOf, textOf, type Variable } from './cube.ts';

const UNNAMED = /^dimension_\d/;
const ACROSS = /^(x|lon(gitude)?|easting|col(umn)?s?)$/i;

/** The dimensions of rows and columns, where the convention places a variable. */
export function spatialDimensionsOf({ attributes, dimensions }: Variable): [y: string, x: string] | undefined {
  if (dimensions.length < 2 || !['transform', 'bbox'].some((name) => attributes[`spatial:${name}`])) return undefined;
  const stated = [attributes['spatial:dimensions'] ?? []].flat().slice(-2).map(String);
  const names = dimensions.map((name) => shortNameOf(name).toLowerCase());
  const [y, x] =
    stated.length < 2 || names.every((name) => UNNAMED.test(name))
      ? dimensions.slice(-2)
      : stated.map((name) => dimensions[names.indexOf(name.toLowerCase())]);
  if (!y || !x) return undefined;
  return ACROSS.test(shortNameOf(y)) ? [x, y] : [y, x];
}

const unusable = (cause: string): InputError =>
  new InputError(cause, 'Correct the attribute, as GeoZarr’s spatial convention describes it.', 'invalid-georeference');

function fromBox(variable: Variable, steps: [down: number, across: number]): number[] {
  const box = numbersOf(variable, 'spatial:bbox');
  const [[west, south], [east, north]] = [box, box.slice(box.length / 2)];
  return [(east - west) / steps[1], 0, west, 0, (south - north) / steps[0], north];
}

/** The transform from the corners of cells, for a variable that has these numbers of rows and columns. */
export function spatialTransformOf(variable: Variable, [height, width]: number[]): Affine {
  const [type, registration] = ['transform_type', 'registration'].map((name) => textOf(variable, `spatial:${name}`));
  if (type && type !== 'affine') throw unusable(`its spatial:transform_type is “${type}”, and only affine is read`);
  if (!['', 'pixel', 'node'].includes(registration))
    throw unusable(`its spatial:registration is “${registration}”, and neither pixel nor node`);
  const shape = numbersOf(variable, 'spatial:shape').slice(-2);
  if (shape.length > 0 && String(shape) !== String([height, width]))
    throw unusable(`its spatial:shape is ${shape.join(' × ')}, but ${variable.name} has ${height} × ${width} cells`);
  // Node registration gives the centres of the outer cells.
  const inset = registration === 'node' ? 0.5 : 0;
  const name = variable.attributes['spatial:transform'] ? 'spatial:transform' : 'spatial:bbox';
  const numbers =
    name === 'spatial:bbox' ? fromBox(variable, [height - 2 * inset, width - 2 * inset]) : numbersOf(variable, name);
  const [a, b, c, d, e, f] = numbers;
  if (![6, 9].includes(numbers.length) || !numbers.every(Number.isFinite) || a * e === b * d)
    throw unusable(`its ${name} gives its cells no size or no place`);
  return [a, b, c - inset * (a + b), d, e, f - inset * (d + e)];
}
