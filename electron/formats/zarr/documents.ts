// Adapts a store's JSON documents to the library, and keeps what it would lose of them.
import { isObject } from '../../../shared/stac/document.ts';

type Fields = Record<string, unknown>;

/** What an array's documents say that the library does not pass on. */
export interface Aside {
  /** CF's units for NumPy's datetime64 or timedelta64, which the library is shown as integers. */
  units?: string;
  floatAttributes?: string[];
  /** The data type as the store names it. A group has none. */
  type?: string;
  /** True where it states no fill value, and the library is shown 0. */
  lacksFill?: boolean;
}

const NAT = -(2 ** 63);
const NUMPY_UNITS: Record<string, string | undefined> = {
  Y: 'years',
  M: 'months',
  W: 'weeks',
  D: 'days',
  m: 'minutes',
};
const FLOATS = 'stacsmith:float:';
/** Valid ranges with a point or an exponent, other strings, and the numbers that Python writes and JSON lacks. */
const TOKENS = /"(valid_(?:range|min|max))"(?=\s*:\s*(?:\[[^\]]*?)?-?\d+[.eE])|"(?:[^"\\]|\\.)*"|(-?Infinity|NaN)/g;

function unitsOf(unit: string, times: unknown, isInstant: boolean): string {
  const name = Number(times || 1) === 1 ? (NUMPY_UNITS[unit] ?? unit) : `${String(times)}${unit}`;
  return isInstant ? `${name} since 1970-01-01` : name;
}

/** Makes an array of NumPy's times one of integers, and returns their units. */
function asIntegers(array: Fields): string | undefined {
  const [, order, kind, times, unit] = /^([<>])([Mm])8\[(\d*)(\w+)\]$/.exec(String(array.dtype)) ?? [];
  const { name, configuration } = isObject(array.data_type) ? array.data_type : ({} as Fields);
  const fill = array.fill_value === 'NaT' ? NAT : array.fill_value;
  if (kind) {
    Object.assign(array, { dtype: `${order}i8`, fill_value: fill });
    return unitsOf(unit, times, kind === 'M');
  }
  if (!/^numpy\.(datetime|timedelta)64$/.test(String(name)) || !isObject(configuration)) return undefined;
  Object.assign(array, { data_type: 'int64', fill_value: fill });
  return unitsOf(String(configuration.unit), configuration.scale_factor, name === 'numpy.datetime64');
}

function adaptArray(array: Fields): Aside {
  const { name, configuration } = isObject(array.data_type) ? array.data_type : ({} as Fields);
  const type = String(name ?? array.data_type ?? array.dtype);
  const units = asIntegers(array);
  // The library knows text of a fixed length only by its names in version 2.
  const bytes = isObject(configuration) ? Number(configuration.length_bytes) : 0;
  if (name === 'fixed_length_utf32') array.data_type = `v2:U${bytes / 4}`;
  if (name === 'null_terminated_bytes') array.data_type = `v2:S${bytes}`;
  // A chunk of zeros is not written, and the library cannot fill one of 64-bit integers with null.
  const lacksFill = array.fill_value === null && /^.[iu]8$/.test(String(array.dtype));
  if (lacksFill) array.fill_value = 0;
  return { type, units, lacksFill };
}

function adapt(document: unknown, key: string, asides: Map<string, Aside>): void {
  if (!isObject(document)) return;
  const folder = key.slice(0, key.lastIndexOf('/') + 1);
  const path = folder.slice(0, -1) || '/';
  const aside = asides.get(path) ?? asides.set(path, {}).get(path)!;
  if (key.endsWith('.zarray') || document.node_type === 'array') Object.assign(aside, adaptArray(document));
  const attributes = key.endsWith('.zattrs') ? document : document.attributes;
  if (isObject(attributes)) {
    aside.floatAttributes = Object.keys(attributes).flatMap((name) =>
      name.startsWith(FLOATS) ? name.slice(FLOATS.length) : [],
    );
    for (const name of aside.floatAttributes) delete attributes[FLOATS + name];
  }
  const [consolidated, ending] = key.endsWith('.zmetadata')
    ? [document, '']
    : [document.consolidated_metadata, '/zarr.json'];
  if (isObject(consolidated) && isObject(consolidated.metadata))
    for (const [name, inner] of Object.entries(consolidated.metadata)) adapt(inner, folder + name + ending, asides);
}

/** `asides` gains what the document at `key` says, by the path of each array that it describes. */
export function adapted(bytes: Uint8Array, key: string, asides: Map<string, Aside>): Uint8Array {
  // Parsing makes 150.0 and 150 one number, so a float is first marked by an attribute beside it.
  const text = new TextDecoder()
    .decode(bytes)
    .replace(TOKENS, (whole, float?: string, bare?: string) =>
      float ? `"${FLOATS}${float}":true,${whole}` : bare ? `"${bare}"` : whole,
    );
  const document: unknown = JSON.parse(text);
  adapt(document, key, asides);
  return Buffer.from(JSON.stringify(document));
}
