/** An array of a NetCDF file or a Zarr store. Within a group, its name and its dimensions' names are paths. */
export interface Variable {
  name: string;
  dimensions: string[];
  shape: number[];
  /** The shape of a chunk, where the variable is stored in chunks. A chunk is read whole. */
  chunks?: number[];
  /** The data type by STAC's name, or `other` for text and records. */
  dataType: string;
  attributes: Record<string, unknown>;
  /** The attributes that are stored as floats, which a number does not show. */
  floatAttributes?: string[];
  /** The stored values of a block, with the last dimension varying fastest. */
  read(start: number[], count: number[]): Promise<ArrayLike<number | bigint | string>>;
}

export interface Cube {
  attributes: Record<string, unknown>;
  variables: Variable[];
  mediaType: string;
  close?(): void;
}

export const sizeOf = (shape: number[]): number => shape.reduce((product, length) => product * length, 1);
export const groupOf = (name: string): string => name.slice(0, name.lastIndexOf('/') + 1);
export const shortNameOf = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

export const isCoordinate = ({ name, dimensions }: Variable): boolean =>
  dimensions.length === 1 && dimensions[0] === name;

export function textOf({ attributes }: Pick<Variable, 'attributes'>, name: string): string {
  const [value] = [attributes[name]].flat();
  return typeof value === 'string' ? value.replaceAll('\0', '').trim() : '';
}

/** Some writers give numbers as text, such as “0, 100” or “-999.f”. */
export function numbersOf({ attributes }: Pick<Variable, 'attributes'>, name: string): number[] {
  const wordsIn = (text: string): string[] => text.replace(/(?<=[\d.])f\b/gi, '').match(/[^\s,\0[\]]+/g) ?? [];
  return [attributes[name] ?? []]
    .flat()
    .flatMap((value): unknown[] => (typeof value === 'string' ? wordsIn(value) : [value]))
    .map(Number);
}

/** A variable that another's attribute names: in the same group, or else anywhere. */
export function relative({ variables }: Cube, from: Variable, name: string): Variable | undefined {
  const near = groupOf(from.name) + name;
  return (
    variables.find((each) => each.name === near) ??
    variables.find((each) => shortNameOf(each.name) === shortNameOf(name))
  );
}

/** The least and the greatest that are not missing. */
export function rangeOf(values: Iterable<number>): [number, number] | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values)
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return least <= most ? [least, most] : undefined;
}

/** A 32-bit 0.1 is 0.10000000149 to anyone who is not told its type. */
export function tidied(value: number, { dataType }: Pick<Variable, 'dataType'>): number {
  if (dataType !== 'float32') return Number(value.toPrecision(14));
  return (
    [6, 7, 8].map((digits) => Number(value.toPrecision(digits))).find((short) => Math.fround(short) === value) ?? value
  );
}
