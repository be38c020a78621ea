// HDF5 as WebAssembly, on a thread of its own.
import type { Dataset, File, Group } from 'h5wasm/node';
import { serve } from '../blocking/serve.ts';
import type { Variable } from '../cubes/cube.ts';

type Attributes = Variable['attributes'];

/** `plugins` are the filters of the variable that are no part of HDF5 itself. */
type Described = Omit<Variable, 'read'> & { plugins: { id: number; name: string }[] };

export interface Hdf5 {
  describe(file: string): { attributes: Attributes; variables: Described[] };
  read(file: string, name: string, start: number[], count: number[]): ArrayLike<number | bigint | string>;
  close(file: string): void;
}

const BOOKKEEPING = /^(DIMENSION_LIST|REFERENCE_LIST|CLASS|NAME|_Netcdf4\w+|_nc3_strict)$/;
const FIRST_PLUGIN = 256;
const MAX_DEPTH = 8;
const [INTEGER, FLOAT] = [0, 1];

function attributesOf({ attrs }: Dataset | Group): Attributes {
  return Object.fromEntries(
    Object.entries(attrs).flatMap(([name, attribute]) => {
      if (BOOKKEEPING.test(name)) return [];
      const { value } = attribute;
      return [
        [
          name,
          ArrayBuffer.isView(value)
            ? Array.from(value as Float64Array, Number)
            : typeof value === 'bigint'
              ? Number(value)
              : value,
        ],
      ];
    }),
  );
}

function variableOf(dataset: Dataset): Described | undefined {
  const [{ shape, chunks, type, signed, size }, name, scale] = [
    dataset.metadata,
    dataset.path.replace(/^\/+/, ''),
    dataset.get_scale_name(),
  ];
  // NetCDF stores a dimension that has no coordinates as an array that was never written.
  if (!shape || scale?.startsWith('This is a netCDF dimension but not')) return undefined;
  const dimensionAt = (length: number, at: number): string =>
    (scale !== null && at === 0 ? name : dataset.get_attached_scales(at)[0]?.replace(/^\/+/, '')) ??
    // Plain HDF5 names no dimensions, and those of one length are taken to be the same.
    `dimension_${length}${shape.indexOf(length) < at ? `_${at}` : ''}`;
  const kind = type === FLOAT ? 'float' : signed ? 'int' : 'uint';
  return {
    name,
    dimensions: shape.map(dimensionAt),
    shape,
    chunks: chunks ?? undefined,
    dataType: type === INTEGER || (type === FLOAT && size > 2) ? `${kind}${8 * size}` : 'other',
    attributes: attributesOf(dataset),
    plugins: dataset.filters.filter(({ id }) => id >= FIRST_PLUGIN),
    floatAttributes: Object.entries(dataset.attrs).flatMap(([key, { metadata }]) =>
      metadata.type === FLOAT ? key : [],
    ),
  };
}

serve(async (): Promise<Hdf5> => {
  const h5 = await import('h5wasm/node');
  (await h5.ready).activate_throwing_error_handler();
  const files = new Map<string, File>();
  const open = (file: string): File => files.get(file) ?? files.set(file, new h5.File(file, 'r')).get(file)!;
  // Links to other files are neither groups nor datasets, and so are never followed.
  const within = (group: Group, depth: number): Described[] =>
    group
      .keys()
      .map((key) => group.get(key))
      .flatMap((member) =>
        member instanceof h5.Dataset
          ? (variableOf(member) ?? [])
          : member instanceof h5.Group && depth < MAX_DEPTH
            ? within(member, depth + 1)
            : [],
      );
  return {
    describe: (file) => ({ attributes: attributesOf(open(file)), variables: within(open(file), 0) }),
    read(file, name, start, count) {
      const dataset = open(file).get(name) as Dataset;
      const values =
        start.length === 0 ? [dataset.value] : dataset.slice(start.map((from, at) => [from, from + count[at]]));
      return values as ArrayLike<number>;
    },
    close(file) {
      files.get(file)?.close();
      files.delete(file);
    },
  };
});
