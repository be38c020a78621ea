import * as zarr from 'zarrita';
import type { Located } from '../../datasets/dataset.ts';
import { damaged, orDamaged } from '../../datasets/format.ts';
import { probe } from '../../datasets/sidecars.ts';
import { limiter } from '../../runtime/streams.ts';
import type { Storage } from '../../storage/common/storage.ts';
import type { Cube, Variable } from '../cubes/cube.ts';
import { withChunksChecked } from './checked.ts';
import { folderOf, nodesIn } from './nodes.ts';

const DOCUMENT = /\/(\.z\w+|zarr\.json)$/;
const CHUNKS_AT_ONCE = 4;

/** Python writes numbers that JSON has no words for. */
const asJson = (bytes: Uint8Array): Uint8Array =>
  Buffer.from(
    Buffer.from(bytes)
      .toString()
      .replace(/"(?:[^"\\]|\\.)*"|(-?Infinity|NaN)/g, (whole, bare?: string) => (bare ? `"${bare}"` : whole)),
  );

function storeOf(storage: Storage, root: string): zarr.AsyncReadable {
  const read = async (key: string, range?: zarr.RangeQuery): Promise<Uint8Array | undefined> => {
    const entry = await probe(storage, root + key);
    if (!entry) return undefined;
    const [offset, length] = !range
      ? [0, entry.size]
      : 'suffixLength' in range
        ? [entry.size - range.suffixLength, range.suffixLength]
        : [range.offset, range.length];
    const source = await storage.open(entry);
    // The codecs take a whole buffer to be theirs.
    return Uint8Array.from(await source.read(offset, length).finally(() => source.close()));
  };
  return {
    getRange: read,
    async get(key) {
      const bytes = await read(key);
      return bytes && DOCUMENT.test(key) ? asJson(bytes) : bytes;
    },
  };
}

function fillOf(array: zarr.Array<zarr.DataType>, isNew: boolean): unknown {
  const { _FillValue: stated } = array.attrs;
  // In version 3 every array has a fill value, and xarray marks a missing one by this attribute, with a float in base64.
  if (typeof stated === 'string' && /^[\w+/]{11}=$/.test(stated)) return Buffer.from(stated, 'base64').readDoubleLE();
  return stated ?? (isNew && !Number.isNaN(array.fillValue) ? undefined : (array.fillValue ?? undefined));
}

function variableOf(array: zarr.Array<zarr.DataType>, isNew: boolean): Variable {
  const [name, { shape, chunks, dtype, attrs }] = [array.path.slice(1), array];
  const { _ARRAY_DIMENSIONS: named = array.dimensionNames } = attrs;
  const dimensions = shape.map((length, at) => (named as string[] | undefined)?.[at] ?? `dimension_${at}_${length}`);
  const isAxis = dimensions.length === 1 && name.endsWith(dimensions[0]);
  return {
    name,
    dimensions: dimensions.map((each) => name.slice(0, name.lastIndexOf('/') + 1) + each),
    shape,
    chunks,
    dataType: /^(u?int|float)\d+$/.test(dtype) ? dtype : 'other',
    // Zarr's usual fill value is 0, which on an axis is a coordinate like any other.
    attributes: { ...attrs, _FillValue: isAxis ? undefined : fillOf(array, isNew) },
    read: (start, count) =>
      orDamaged(async () => {
        if (shape.length === 0) return [(await zarr.get(array)) as unknown as number];
        const [inTurn, pending] = [limiter(CHUNKS_AT_ONCE), [] as Promise<void>[]];
        const createQueue = (): ReturnType<NonNullable<zarr.GetOptions['createQueue']>> => ({
          add: (work) => void pending.push(inTurn(work)),
          onIdle: () => Promise.all(pending),
        });
        const { data, stride } = await zarr.get(
          array,
          start.map((from, at) => zarr.slice(from, from + count[at])),
          { createQueue },
        );
        const values = (ArrayBuffer.isView(data) ? data : [...(data as Iterable<string>)]) as ArrayLike<number>;
        if (stride.every((step, at) => at === 0 || step <= stride[at - 1])) return values;
        let places = [0];
        for (const [at, steps] of count.entries())
          places = places.flatMap((place) => Array.from({ length: steps }, (_, step) => place + step * stride[at]));
        return places.map((place) => values[place]);
      }),
  };
}

export async function readZarr({ storage, file }: Located): Promise<Cube> {
  const [documents, store] = [await nodesIn(storage, `${file.path}/`), storeOf(storage, file.path)];
  const isNew = documents[0].path.endsWith('zarr.json');
  return orDamaged(async () => {
    const listed = documents.length > 1 ? undefined : await zarr.withMaybeConsolidatedMetadata(store);
    const paths =
      listed && 'contents' in listed
        ? (listed as zarr.Listable<zarr.AsyncReadable>).contents().map(({ path }) => path)
        : documents.map((each) => folderOf(each).slice(file.path.length, -1) || '/');
    const [root, open] = [zarr.root(listed ?? store), isNew ? zarr.open.v3 : zarr.open.v2];
    const nodes = await Promise.all(
      [...new Set(['/', ...paths])].map((path) =>
        open(root.resolve(path)).catch((error: Error) => {
          if (/dtype|data.?type/i.test(error.message)) return undefined;
          throw error instanceof SyntaxError ? damaged(`the description of ${path} is not JSON`) : error;
        }),
      ),
    );
    return {
      mediaType: `application/vnd.zarr; version=${isNew ? 3 : 2}`,
      attributes: nodes[0]?.attrs ?? {},
      variables: nodes.flatMap((node) => (node?.kind === 'array' ? [variableOf(withChunksChecked(node), isNew)] : [])),
    };
  });
}
