import * as zarr from 'zarrita';
import type { Located } from '../../datasets/dataset.ts';
import { damaged, orDamaged } from '../../datasets/format.ts';
import { probe, stemOf } from '../../datasets/sidecars.ts';
import { limiter } from '../../runtime/streams.ts';
import { nameOf, type Storage } from '../../storage/common/storage.ts';
import { groupOf, type Cube, type Variable } from '../cubes/cube.ts';
import { withChunksChecked } from './checked.ts';
import { refusalIn, unread } from './codecs.ts';
import { adapted, type Aside } from './documents.ts';
import { inheritedBy } from './inherited.ts';
import { folderOf, nodesIn } from './nodes.ts';

const DOCUMENT = /\/(\.z\w+|zarr\.json)$/;
const CHUNKS_AT_ONCE = 4;

const orRefused = <T>(read: () => Promise<T>): Promise<T> =>
  orDamaged(() => read().catch((error: unknown) => Promise.reject(refusalIn(error) ?? error)));

function storeOf(storage: Storage, root: string, asides: Map<string, Aside>): zarr.AsyncReadable {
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
      return bytes && DOCUMENT.test(key) ? adapted(bytes, key, asides) : bytes;
    },
  };
}

/** Zarr's usual fill value is 0. That is a value like any other on an axis, and in version 3, where every array has one. */
function fillOf(array: zarr.Array<zarr.DataType>, isZeroValid: boolean): unknown {
  const { _FillValue: stated } = array.attrs;
  // In version 3, xarray marks missing values by this attribute, with a float in base64.
  if (typeof stated === 'string' && /^[\w+/]{11}=$/.test(stated)) return Buffer.from(stated, 'base64').readDoubleLE();
  return stated ?? (isZeroValid && Number(array.fillValue) === 0 ? undefined : (array.fillValue ?? undefined));
}

/** `name` is the array's path, and `more` has what its own attributes do not say. */
function variableOf(
  array: zarr.Array<zarr.DataType>,
  name: string,
  isNew: boolean,
  more: Aside & { inherited: Variable['attributes'] },
): Variable {
  const { shape, chunks, dtype, attrs } = array;
  const { _ARRAY_DIMENSIONS: named = array.dimensionNames } = attrs;
  const dimensions = shape.map((length, at) => (named as string[] | undefined)?.[at] ?? `dimension_${at}_${length}`);
  const isAxis = dimensions.length === 0 || (dimensions.length === 1 && name.endsWith(dimensions[0]));
  const times = more.units && { units: more.units, calendar: 'proleptic_gregorian' };
  return {
    name,
    dimensions: dimensions.map((each) => groupOf(name) + each),
    shape,
    chunks,
    dataType: /^(u?int|float)\d+$/.test(dtype) ? dtype : 'other',
    attributes: {
      ...attrs,
      ...more.inherited,
      ...times,
      _FillValue: fillOf(array, isNew || isAxis || Boolean(more.lacksFill)),
    },
    floatAttributes: more.floatAttributes,
    read: (start, count) =>
      orRefused(async () => {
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
  const asides = new Map<string, Aside>();
  const [documents, store] = [await nodesIn(storage, `${file.path}/`), storeOf(storage, file.path, asides)];
  const isNew = documents[0].path.endsWith('zarr.json');
  return orRefused(async () => {
    const listed = documents.length > 1 ? undefined : await zarr.withMaybeConsolidatedMetadata(store);
    const paths =
      listed && 'contents' in listed
        ? (listed as zarr.Listable<zarr.AsyncReadable>).contents().map(({ path }) => path)
        : documents.map((each) => folderOf(each).slice(file.path.length, -1) || '/');
    const [root, open] = [zarr.root(listed ?? store), isNew ? zarr.open.v3 : zarr.open.v2];
    const nodes = await Promise.all(
      [...new Set(['/', ...paths])].map((path) =>
        open(root.resolve(path)).catch((error: Error) => {
          // An array of a type that the library lacks, such as records, holds no grid. In version 2 it is “not found”.
          const isUnknownType = zarr.isZarritaError(error, 'NotFoundError') && asides.get(path)?.type;
          if (isUnknownType || /dtype|data.?type/i.test(error.message)) return undefined;
          throw error instanceof SyntaxError ? damaged(`the description of ${path} is not JSON`) : error;
        }),
      ),
    );
    const opened = nodes.filter((node) => node?.kind === 'array');
    const [, skipped] =
      [...asides].find(([path, { type }]) => type && !opened.some((each) => each.path === path)) ?? [];
    if (skipped && opened.every(({ shape }) => shape.length < 2)) throw unread(`the data type ${skipped.type}`);
    const attributes = new Map(nodes.map((node) => [String(node?.path), node?.attrs]));
    const variableFor = (array: zarr.Array<zarr.DataType>): Variable =>
      variableOf(withChunksChecked(array), array.path.slice(1) || stemOf(nameOf(file.path)), isNew, {
        ...asides.get(array.path),
        inherited: array.shape.length < 2 ? {} : inheritedBy(array.path, (path) => attributes.get(path) ?? {}),
      });
    return {
      mediaType: `application/vnd.zarr; version=${isNew ? 3 : 2}`,
      attributes: nodes[0]?.attrs ?? {},
      variables: opened.map(variableFor),
    };
  });
}
