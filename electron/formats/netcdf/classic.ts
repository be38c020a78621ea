import { damaged } from '../../datasets/format.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { isSince } from '../cubes/cf-time.ts';
import { isCoordinate, sizeOf, textOf, type Cube, type Variable } from '../cubes/cube.ts';
import { headerOf, padded, type Header, type ValueType } from './header.ts';

/** Runs of values that are this near each other are read together. */
const GAP_BYTES = 16 << 10;
const READ_BYTES = 8 << 20;
const READS_AT_ONCE = 16;
const TAIL_BYTES = 4096;

/** `strides` are bytes along each dimension. */
async function readBlock(
  source: ByteSource,
  offset: number,
  strides: number[],
  [, bytes, get]: ValueType,
  start: number[],
  count: number[],
): Promise<Float64Array> {
  const isRun = strides.at(-1) === bytes;
  const [length, outer] = [isRun ? count.at(-1)! : 1, isRun ? count.slice(0, -1) : count];
  let runs = [start.reduce((sum, index, at) => sum + index * strides[at], offset)];
  for (const [at, steps] of outer.entries())
    runs = runs.flatMap((run) => Array.from({ length: steps }, (_, step) => run + step * strides[at]));
  const groups: [first: number, last: number][] = [];
  for (const [at, run] of runs.entries()) {
    const group = groups.at(-1);
    if (group && run - runs[at - 1] <= length * bytes + GAP_BYTES && run - runs[group[0]] < READ_BYTES) group[1] = at;
    else groups.push([at, at]);
  }
  const values = new Float64Array(sizeOf(count));
  const readGroup = async ([first, last]: [number, number]): Promise<void> => {
    const read = await source.read(runs[first], runs[last] - runs[first] + length * bytes);
    const view = new DataView(read.buffer, read.byteOffset, read.length);
    for (let run = first; run <= last; run++)
      for (let at = 0; at < length; at++) values[run * length + at] = get(view, runs[run] - runs[first] + at * bytes);
  };
  for (let at = 0; at < groups.length; at += READS_AT_ONCE)
    await Promise.all(groups.slice(at, at + READS_AT_ONCE).map(readGroup));
  return values;
}

/** A download that stopped can leave a file of full length that ends in zeros, where time falls back to its origin. */
async function assertLastRecord(source: ByteSource, time: Variable, end: number, recordBytes: number): Promise<void> {
  const [records] = time.shape;
  const timeAt = async (record: number): Promise<number> => Number((await time.read([record], [1]))[0]);
  if (records < 2 || (await timeAt(records - 1)) !== 0 || (await timeAt(0)) < 0) return;
  const length = Math.min(recordBytes, TAIL_BYTES);
  if ((await source.read(Math.min(end, source.size) - length, length)).every((byte) => byte === 0))
    throw damaged(`the last of its ${records} records is only zeros`);
}

export async function readClassic(source: ByteSource): Promise<Cube> {
  const header = await headerOf(source);
  const isRecorded = ({ dimensions: [first] }: Header['variables'][0]): boolean =>
    header.dimensions[first]?.length === 0;
  const shapeOf = (ids: number[], records: number): number[] =>
    ids.map((id) => header.dimensions[id].length || records);
  const recorded = header.variables.filter(isRecorded);
  const sizes = recorded.map(({ dimensions, type }) => sizeOf(shapeOf(dimensions, 1)) * type[1]);
  // Records are padded to four bytes, unless they hold one variable.
  const recordBytes = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + padded(size), 0);
  const firstRecord = recorded[0]?.offset ?? source.size;
  const held = Math.max(0, (source.size - firstRecord) / recordBytes) || 0;
  const records = header.records ?? Math.ceil(held);
  if (
    records === 0 &&
    recorded.length > 0 &&
    held >= 1 &&
    (await source.read(firstRecord, Math.min(recordBytes, TAIL_BYTES))).some(Boolean)
  )
    throw damaged('it holds records that its header does not count');
  const variables = header.variables.map((stored): Variable => {
    const { name, dimensions: ids, type, offset, attributes, floatAttributes } = stored;
    const [shape, [dataType, bytes]] = [shapeOf(ids, records), type];
    const strides = shape.map((_, at) =>
      at === 0 && isRecorded(stored) ? recordBytes : bytes * sizeOf(shape.slice(at + 1)),
    );
    const end = shape.reduce((sum, length, at) => sum + (length - 1) * strides[at], offset + bytes);
    if (sizeOf(shape) > 0 && end > source.size)
      throw damaged(
        isRecorded(stored)
          ? `it holds ${Math.floor(held)} of its ${records} records`
          : `it ends within the variable ${name}`,
      );
    return {
      name,
      dimensions: ids.map((id) => header.dimensions[id].name),
      shape,
      dataType,
      attributes,
      floatAttributes,
      read: (start, count) => readBlock(source, offset, strides, type, start, count),
    };
  });
  const time = variables.find(
    (each, at) => isRecorded(header.variables[at]) && isCoordinate(each) && isSince(textOf(each, 'units')),
  );
  if (time) await assertLastRecord(source, time, firstRecord + records * recordBytes, recordBytes);
  return { mediaType: 'application/netcdf', attributes: header.attributes, variables };
}
