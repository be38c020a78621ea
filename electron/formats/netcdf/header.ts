// The header of a classic NetCDF file: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts.
import { assertSize, LIMITS } from '../../../shared/limits.ts';
import { damaged } from '../../datasets/format.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import type { Variable } from '../cubes/cube.ts';

export type ValueType = [name: string, bytes: number, get: (view: DataView, at: number) => number];
type Attributed = Pick<Variable, 'attributes' | 'floatAttributes'>;

export interface Header extends Attributed {
  /** Undefined for a file that was written as a stream, and does not count its records. */
  records?: number;
  /** The dimension of the records has the length 0. */
  dimensions: { name: string; length: number }[];
  variables: (Attributed & { name: string; dimensions: number[]; type: ValueType; offset: number })[];
}

/** By their codes, from 1. */
const TYPES: ValueType[] = [
  ['int8', 1, (view, at) => view.getInt8(at)],
  ['other', 1, (view, at) => view.getUint8(at)],
  ['int16', 2, (view, at) => view.getInt16(at)],
  ['int32', 4, (view, at) => view.getInt32(at)],
  ['float32', 4, (view, at) => view.getFloat32(at)],
  ['float64', 8, (view, at) => view.getFloat64(at)],
  ['uint8', 1, (view, at) => view.getUint8(at)],
  ['uint16', 2, (view, at) => view.getUint16(at)],
  ['uint32', 4, (view, at) => view.getUint32(at)],
  ['int64', 8, (view, at) => Number(view.getBigInt64(at))],
  ['uint64', 8, (view, at) => Number(view.getBigUint64(at))],
];
const [DIMENSIONS, VARIABLES, ATTRIBUTES] = [10, 11, 12];
const [UINT32, UINT64] = [TYPES[8], TYPES[10]];

export const padded = (bytes: number): number => 4 * Math.ceil(bytes / 4);
const malformed = (): Error => damaged('its header cannot be read');

/** The header goes on past the bytes that were read, to at least this length. */
class Longer extends Error {
  constructor(readonly length: number) {
    super();
  }
}

function parse(bytes: Uint8Array): Header {
  const [view, version] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bytes[3]];
  let at = 4;
  const take = (length: number): number => {
    if (at + padded(length) > bytes.length) throw new Longer(at + padded(length));
    at += padded(length);
    return at - padded(length);
  };
  const number = ([, size, get]: ValueType): number => get(view, take(size));
  const count = (): number => number(version === 5 ? UINT64 : UINT32);
  const text = (length: number): string => new TextDecoder().decode(bytes.subarray(take(length)).subarray(0, length));
  const type = (): ValueType => {
    const found = TYPES[number(UINT32) - 1];
    if (!found) throw malformed();
    return found;
  };
  const several = <T>(one: () => T): T[] => {
    const found: T[] = [];
    for (let left = count(); left > 0; left--) found.push(one());
    return found;
  };
  const list = <T>(tag: number, one: () => T): T[] => {
    if (![0, tag].includes(number(UINT32))) throw malformed();
    return several(one);
  };
  const attributed = (): Attributed => {
    const all = list(ATTRIBUTES, () => {
      const [name, [kind, size, get], length] = [text(count()), type(), count()];
      if (kind === 'other') return { name, kind, value: text(length).replace(/\0+$/, '') };
      const start = take(length * size);
      const values = Array.from({ length }, (_, index) => get(view, start + index * size));
      return { name, kind, value: length === 1 ? values[0] : values };
    });
    return {
      attributes: Object.fromEntries(all.map(({ name, value }) => [name, value])),
      floatAttributes: all.filter(({ kind }) => kind.startsWith('float')).map(({ name }) => name),
    };
  };
  const records = count();
  const dimensions = list(DIMENSIONS, () => ({ name: text(count()), length: count() }));
  const global = attributed();
  const variables = list(VARIABLES, () => {
    const variable = { name: text(count()), dimensions: several(count), ...attributed(), type: type() };
    if (variable.dimensions.some((id) => !dimensions[id])) throw malformed();
    // The variable's size, which is wrong past 4 GB and follows from its shape.
    count();
    return { ...variable, offset: number(version === 1 ? UINT32 : UINT64) };
  });
  const isStream = records >= (version === 5 ? 2 ** 64 : 2 ** 32 - 1);
  return { records: isStream ? undefined : records, dimensions, variables, ...global };
}

/** The header does not say how long it is. */
export async function headerOf(source: ByteSource): Promise<Header> {
  for (let length = 64 << 10; ;)
    try {
      return parse(await source.read(0, Math.min(length, source.size)));
    } catch (error) {
      if (!(error instanceof Longer)) throw error;
      if (error.length > source.size) throw damaged('it ends within its header');
      assertSize('its header', error.length, LIMITS.sidecarBytes);
      length = Math.max(error.length, 8 * length);
    }
}
