// A variable's values: their type, which of them are missing, and their unpacking.
import { numbersOf, sizeOf, textOf, type Variable } from './cube.ts';

type Range = [least: number, most: number];

const FLOAT_FILL = 9.969209968386869e36;
/** What NetCDF writes where a value was never set. Bytes have too few values to give one up. */
const DEFAULT_FILLS: Record<string, number | undefined> = {
  int16: -32_767,
  uint16: 65_535,
  int32: -2_147_483_647,
  uint32: 4_294_967_295,
  // As doubles, these are the ends of their types, and the first is also NumPy's NaT.
  int64: -(2 ** 63),
  uint64: 2 ** 64,
};
const LIMITS = ['valid_range', 'valid_min', 'valid_max'];

const isFloat = ({ dataType }: Variable): boolean => dataType.startsWith('float');

function packingOf(variable: Variable): [scale: number, offset: number] {
  const [[scale = 1], [offset = 0]] = [numbersOf(variable, 'scale_factor'), numbersOf(variable, 'add_offset')];
  return [scale, offset];
}

function statedRangeOf(variable: Variable): Range {
  const [both, [least = -Infinity], [most = Infinity]] = LIMITS.map((name) => numbersOf(variable, name));
  return both.length === 2 ? [both[0], both[1]] : [least, most];
}

/** CF gives a valid range in stored values. Floats for packed integers are unpacked values, as in NCEP's reanalyses. */
const isRangeUnpacked = (variable: Variable): boolean =>
  !isFloat(variable) &&
  String(packingOf(variable)) !== '1,0' &&
  LIMITS.some((name) => variable.floatAttributes?.includes(name));

/** NetCDF-3 has no unsigned types. It marks them with an attribute, or a byte with a valid range that ends above 127. */
export function dataTypeOf(variable: Variable): string {
  const [{ dataType }, mark] = [variable, textOf(variable, '_Unsigned').toLowerCase()];
  if (mark === 'false') return dataType.replace(/^uint/, 'int');
  const [least, most] = statedRangeOf(variable);
  const isFullByte = dataType === 'int8' && least >= 0 && most > 127 && most < 256 && !isRangeUnpacked(variable);
  return dataType.startsWith('int') && (mark === 'true' || isFullByte) ? `u${dataType}` : dataType;
}

/** The values that an integer type holds. */
function capacityOf(variable: Variable): Range {
  const [, unsigned, bits] = /^(u?)int(\d+)$/.exec(dataTypeOf(variable)) ?? [];
  const span = 2 ** Number(bits);
  return !bits ? [-Infinity, Infinity] : unsigned ? [0, span - 1] : [-span / 2, span / 2 - 1];
}

function storedAs(variable: Variable): (value: number) => number {
  if (!/int(8|16|32)$/.test(variable.dataType)) return variable.dataType === 'float32' ? Math.fround : (value) => value;
  const [least, most] = capacityOf(variable);
  const span = most - least + 1;
  return least === 0 ? (value) => (value < 0 ? value + span : value) : (value) => (value > most ? value - span : value);
}

/** The stored values that are valid. A range that is upside down says nothing, as in GDAL. */
function validRangeOf(variable: Variable): Range {
  const [[scale, offset], [lowest, highest]] = [packingOf(variable), capacityOf(variable)];
  let range = statedRangeOf(variable);
  if (isRangeUnpacked(variable)) {
    const [least, most] = range.map((value) => Math.round((value - offset) / scale)).toSorted((a, b) => a - b);
    // A range that no stored value could meet was in stored values after all.
    if (least <= highest && most >= lowest) return [least, most];
  }
  // The upper half of an unsigned type is written as negative numbers.
  if (isFloat(variable) || (lowest === 0 && range[1] < 0))
    range = range.map((value) => (Number.isFinite(value) ? storedAs(variable)(value) : value)) as Range;
  return range[0] <= range[1] ? range : [-Infinity, Infinity];
}

/** The values that a variable states to be missing. */
export function fillsOf(variable: Variable): number[] {
  return [...numbersOf(variable, '_FillValue'), ...numbersOf(variable, 'missing_value')].map(storedAs(variable));
}

function defaultFillsOf(variable: Variable): number[] {
  if (isFloat(variable)) return [FLOAT_FILL];
  const fill = DEFAULT_FILLS[variable.dataType];
  return fill === undefined || numbersOf(variable, '_FillValue').length > 0 ? [] : [storedAs(variable)(fill)];
}

/** A stored value that is missing, by which a copy can mark every missing cell. Floats need none, since they have NaN. */
export function markOf(variable: Variable): number | undefined {
  const [least, most] = validRangeOf(variable);
  const invalid = capacityOf(variable).filter((end) => end < least || end > most);
  const unstated = [...defaultFillsOf(variable), ...invalid].filter(Number.isSafeInteger);
  return fillsOf(variable)[0] ?? unstated[0];
}

/** False when every value that a variable can hold is valid. */
export const canLack = (variable: Variable): boolean =>
  isFloat(variable) || defaultFillsOf(variable).length > 0 || markOf(variable) !== undefined;

export const withoutRange = (variable: Variable): Variable => ({
  ...variable,
  attributes: Object.fromEntries(Object.entries(variable.attributes).filter(([name]) => !LIMITS.includes(name))),
});

/** Stored values, with NaN for those that are missing. A `noData` that is new to the variable replaces its own marks. */
export async function readStored(
  variable: Variable,
  start: number[],
  count: number[],
  noData?: number,
): Promise<Float64Array> {
  const [read, stored] = [await variable.read(start, count), storedAs(variable)];
  const own = [...fillsOf(variable), ...defaultFillsOf(variable)];
  const isOwn = noData === undefined || [...own, markOf(variable)].includes(stored(noData));
  const fills = isOwn ? own : [stored(noData)];
  const [least, most] = isOwn ? validRangeOf(variable) : [-Infinity, Infinity];
  const values = new Float64Array(read.length);
  for (let at = 0; at < values.length; at++) {
    const value = stored(Number(read[at]));
    values[at] = value < least || value > most || fills.includes(value) ? NaN : value;
  }
  return values;
}

/** Values with their scale and offset applied. */
export async function readValues(
  variable: Variable,
  start = variable.shape.map(() => 0),
  count = variable.shape,
): Promise<Float64Array> {
  const [scale, offset] = packingOf(variable);
  return sizeOf(count) === 0
    ? new Float64Array()
    : (await readStored(variable, start, count)).map((value) => value * scale + offset);
}
