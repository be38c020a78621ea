import { isGeographic } from '../../../shared/crs/crs.ts';
import { toWkt2 } from '../../../shared/crs/to-wkt2.ts';
import type { Contents } from '../../../shared/registry/registry.ts';
import { hasCode, type Advice } from '../../../shared/problem.ts';
import { nodataInStac } from '../../datasets/bands.ts';
import type { Part } from '../../datasets/dataset.ts';
import { auxiliariesOf, roleOf, type Axes } from './axes.ts';
import { isCoordinate, rangeOf, textOf, tidied, type Cube, type Variable } from './cube.ts';
import type { Lines } from './placing.ts';
import { seriesOf, type Pin, type Series } from './series.ts';
import { pinOf, timesOf } from './times.ts';
import { dataTypeOf, fillsOf, readValues } from './values.ts';

type Fields = Record<string, unknown>;

/** A longer dimension is given by its extent alone. */
const MOST_VALUES = 100;

function stepOf(values: ArrayLike<number>): number | null {
  const step = values[1] - values[0];
  return step &&
    Array.from(values).every((value, at) => Math.abs(value - values[0] - at * step) <= 1e-6 * Math.abs(step))
    ? step
    : null;
}

function durationOf({ clock }: Series, ticks: Float64Array): string | null {
  if (ticks.length < 2 || ticks.some(Number.isNaN)) return null;
  const step = stepOf(ticks);
  const labels = Array.from(ticks.subarray(0, 60), (tick) => clock().timeAt(tick).label);
  const months = stepOf(labels.map((label) => 12 * Number(label.slice(0, 4)) + Number(label.slice(5, 7))));
  // Months differ in length, and so do the days in their middles.
  if (months && (!step || new Set(labels.map((label) => label.slice(8))).size === 1))
    return months % 12 ? `P${Math.abs(months)}M` : `P${Math.abs(months) / 12}Y`;
  if (!step) return null;
  const seconds = Math.abs(step) / 1000;
  const [length, form] = (
    [
      [86_400, 'P#D'],
      [3600, 'PT#H'],
      [60, 'PT#M'],
    ] as const
  ).find(([unit]) => seconds % unit === 0) ?? [1, 'PT#S'];
  return form.replace('#', String(seconds / length));
}

const wordsFor = (variable: Variable): Fields => ({
  description:
    textOf(variable, 'long_name') || textOf(variable, 'description') || textOf(variable, 'standard_name') || undefined,
  unit: (roleOf(variable) !== 'time' && textOf(variable, 'units')) || undefined,
});

/** Undefined for times that cannot be read, which `timesOf` reports where they date the Item. */
async function temporalOf(series: Series, pin?: Pin): Promise<Fields | undefined> {
  try {
    const ticks = await series.read(pin);
    const extent = rangeOf(ticks)?.map((tick) => series.clock().timeAt(tick).instant);
    const { description } = wordsFor(series.variable);
    return extent && { type: 'temporal', description, extent, step: durationOf(series, ticks) };
  } catch (error) {
    if (hasCode(error, 'invalid-date')) return undefined;
    throw error;
  }
}

async function dimensionOf(axis: Variable): Promise<Fields | undefined> {
  const role = roleOf(axis);
  if (role === 'time') return temporalOf(seriesOf(axis));
  if (axis.dataType === 'other') {
    const labels = axis.shape[0] <= MOST_VALUES ? await axis.read([0], axis.shape).catch(() => []) : [];
    return typeof labels[0] === 'string' ? { type: 'other', ...wordsFor(axis), values: Array.from(labels) } : undefined;
  }
  const values = await readValues(axis);
  if (!rangeOf(values)) return undefined;
  const tidy = Array.from(values.filter(Number.isFinite), (value) => tidied(value, axis));
  return {
    ...(role === 'z' ? { type: 'spatial', axis: 'z' } : { type: 'other' }),
    ...wordsFor(axis),
    extent: rangeOf(tidy),
    ...(tidy.length <= MOST_VALUES ? { values: tidy } : { step: stepOf(tidy) }),
  };
}

async function dimensionsOf(
  cube: Cube,
  axes: Axes,
  lines: Lines | undefined,
  shown: Variable[],
  pin?: Pin,
): Promise<Fields> {
  const dimensions: Fields = {};
  const { steps } = axes.timeline;
  for (const { dimensions: names, shape } of shown)
    for (const [at, name] of names.entries()) {
      if (Object.hasOwn(dimensions, name)) continue;
      const side = axes.dimensions.indexOf(name);
      if (lines && side >= 0) {
        const [{ centres, step: spacing, isEven }, { crs }] = [side ? lines.x : lines.y, lines];
        const description = axes.lines && wordsFor(axes.lines[side]).description;
        const system = crs.epsg ?? (isGeographic(crs) && !crs.parameters.pm ? 4326 : toWkt2(crs));
        dimensions[name] = {
          type: 'spatial',
          axis: 'yx'[side],
          description,
          extent: rangeOf(centres),
          step: isEven && !lines.rotated ? spacing : null,
          reference_system: system,
        };
        continue;
      }
      const axis = cube.variables.find((each) => each.name === name && isCoordinate(each));
      const temporal = name === steps?.dimension ? await temporalOf(steps.series, pin) : undefined;
      dimensions[name] = temporal ??
        (axis && (await dimensionOf(axis))) ?? {
          type: 'other',
          extent: [0, Math.max(0, shape[at] - 1)],
        };
    }
  return dimensions;
}

/** The datacube extension's fields, and the times. */
export async function describeCube(
  cube: Cube,
  axes: Axes,
  lines: Lines | undefined,
  notes: Advice[],
  part: Part = {},
): Promise<Contents> {
  const auxiliary = auxiliariesOf(cube);
  const { steps } = axes.timeline;
  const pin = pinOf(axes.timeline, part.time);
  const isAxis = (each: Variable): boolean =>
    isCoordinate(each) ||
    (each === steps?.series.variable && steps.series.dimensions.length === 1) ||
    Boolean(lines && axes.lines?.includes(each));
  const shown = cube.variables.filter(
    (each) => !isAxis(each) && (!part.variable || each.name === part.variable || auxiliary.has(each)),
  );
  const variables = shown.map((variable) => {
    const [fill] = fillsOf(variable);
    const type = auxiliary.has(variable) ? 'auxiliary' : 'data';
    const nodata = fill === undefined || variable.dataType === 'other' ? undefined : nodataInStac(fill);
    return [
      variable.name,
      { type, ...wordsFor(variable), dimensions: variable.dimensions, data_type: dataTypeOf(variable), nodata },
    ];
  });
  return {
    times: await timesOf(cube, axes.timeline, pin, notes),
    fields: {
      'cube:dimensions': await dimensionsOf(cube, axes, lines, [...axes.data, ...shown], pin),
      'cube:variables': Object.fromEntries(variables),
    },
  };
}
