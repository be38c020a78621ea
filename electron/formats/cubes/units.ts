// The units of a grid's axes, as UDUNITS, GDAL and rioxarray spell them.
import { isAngular, numberOf, type Crs } from '../../../shared/crs/crs.ts';
import { RADIANS_PER_DEGREE } from '../../../shared/geometry/surface.ts';
import { InputError } from '../../../shared/problem.ts';
import { textOf, type Variable } from './cube.ts';
import { readValues } from './values.ts';

/** A length or an angle. */
export interface Unit {
  metres?: number;
  degrees?: number;
}

const RADIAN = 180 / Math.PI;
/** By names in lower case, with no spaces or punctuation. */
const UNITS: [RegExp, Unit][] = [
  [/^(m|met(er|re)s?)(east|north)?(ing)?$/, { metres: 1 }],
  [/^(kms?|kilomet(er|re)s?)$/, { metres: 1000 }],
  [/^(cm|centimet(er|re)s?)$/, { metres: 0.01 }],
  [/^(mm|millimet(er|re)s?)$/, { metres: 0.001 }],
  [/^(international|intl)?(ft|foot|feet)$/, { metres: 0.3048 }],
  [/^((us(survey)?|survey)(ft|foot|feet)|(ft|foot|feet)us(survey)?)$/, { metres: 1200 / 3937 }],
  [/^(international)?(yd|yards?)$/, { metres: 0.9144 }],
  [/^(international)?(mi|miles?)$/, { metres: 1609.344 }],
  [/^(nmi|nmiles?|nauticalmiles?)$/, { metres: 1852 }],
  [/^deg(ree)?s?(w|west|south)$/, { degrees: -1 }],
  [/^(°|dd|(decimal|arc|angular|rotated)?deg(ree)?s?)([en]|east|north|(of)?(lon|lat)[a-z]*)?$/, { degrees: 1 }],
  [/^arcmin(ute)?s?$/, { degrees: 1 / 60 }],
  [/^arcsec(ond)?s?$/, { degrees: 1 / 3600 }],
  [/^rad(ian)?s?(east|north)?$/, { degrees: RADIAN }],
  [/^(m|milli)rad(ian)?s?$/, { degrees: RADIAN / 1e3 }],
  [/^([uµμ]|micro)rad(ian)?s?$/, { degrees: RADIAN / 1e6 }],
];
/** The two feet differ by less than this share, and writers call either one “feet”. */
const FEET_APART = 1e-5;

const FIX = 'Correct its units attribute, to one such as m, km, degrees_east or radians.';

/** Undefined for an axis that states no unit. A number may scale a unit, as in “100 km”. */
export function unitOf(axis: Variable): Unit | undefined {
  const text = textOf(axis, 'units');
  if (!text) return undefined;
  const [, times = 1, name] = /^([\d.]+(?:e[+-]?\d+)?)?([^]*?)(?:\(.*\))?$/.exec(text.toLowerCase())!;
  const unit = UNITS.find(([spelling]) => spelling.test(name.replace(/[\s_*.,+-]/g, '')))?.[1];
  if (!unit || !Number(times))
    throw new InputError(`its axis ${axis.name} has the unknown unit “${text}”`, FIX, 'invalid-georeference');
  return unit.metres ? { metres: unit.metres * Number(times) } : { degrees: unit.degrees! * Number(times) };
}

/** What turns an axis's values into the units of a CRS. Undefined where one is of lengths and the other of angles. */
export function factorOf(unit: Unit, crs: Crs): number | undefined {
  if (isAngular(crs)) return unit.degrees && unit.degrees / numberOf(crs.parameters, 'to_meter', 1);
  // A geostationary grid is given in the angles of its scan.
  const scanned = crs.parameters.proj === 'geos' && unit.degrees;
  const metres = scanned ? scanned * RADIANS_PER_DEGREE * numberOf(crs.parameters, 'h') : unit.metres;
  const factor = metres && metres / numberOf(crs.parameters, 'to_meter', 1);
  return factor && Math.abs(factor - 1) < FEET_APART ? 1 : factor;
}

/** Longitudes or latitudes, in whichever angle they are stored. */
export async function readDegrees(variable: Variable, start: number[], count: number[]): Promise<Float64Array> {
  const { degrees } = unitOf(variable) ?? { degrees: 1 };
  if (!degrees)
    throw new InputError(
      `its variable ${variable.name} is in “${textOf(variable, 'units')}”, which is no angle`,
      FIX,
      'invalid-georeference',
    );
  return (await readValues(variable, start, count)).map((value) => value * degrees);
}
