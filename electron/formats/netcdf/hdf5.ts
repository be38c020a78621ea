import { InputError } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { Unsupported } from '../../datasets/format.ts';
import { refusalOf } from '../../datasets/refusals.ts';
import { BlockingReader } from '../blocking/reader.ts';
import { sizeOf, type Cube, type Variable } from '../cubes/cube.ts';
import type { Hdf5 } from './hdf5-thread.ts';

/** NetCDF puts this before the name of a variable that is called after a dimension, and is not its coordinate. */
const NOT_A_COORDINATE = '_nc4_non_coord_';
/** By the numbers that the HDF Group has given them, since a file need not name them. */
const PLUGINS: Record<number, string | undefined> = {
  307: 'bzip2',
  32_001: 'Blosc',
  32_004: 'LZ4',
  32_015: 'Zstandard',
};

/** HDF5 gives its whole stack of calls, of which the innermost tells the cause. */
function briefly(error: unknown, plugins: string[] = []): never {
  if (!(error instanceof InputError) || !error.message.includes('HDF5-DIAG')) throw error;
  if (/required filter .*is not registered/.test(error.message))
    throw new Unsupported(
      `it is compressed with ${plugins.join(' and ') || 'a filter'}, which HDF5 reads only with a plugin`,
      'Convert it with nccopy -d 4, or use --shape extent.',
      'unsupported-format',
    );
  throw refusalOf([...error.message.matchAll(/#\d+: .*\(\): ([^:\n]*)/g)].at(-1)?.[1] ?? 'HDF5 cannot read it');
}

/** Along an unlimited dimension, each variable ends at the last step that was written to it. The rest are missing. */
function withAllSteps(variable: Variable, all: Pick<Variable, 'dimensions' | 'shape'>[]): Variable {
  const [[dimension], [written]] = [variable.dimensions, variable.shape];
  const steps = all.reduce(
    (most, { dimensions, shape }) => (dimensions[0] === dimension ? Math.max(most, shape[0]) : most),
    0,
  );
  if (!written || written === steps) return variable;
  return {
    ...variable,
    shape: variable.shape.with(0, steps),
    async read(start, count) {
      const held = Math.min(count[0], written - start[0]);
      const values = held > 0 ? await variable.read(start, count.with(0, held)) : [];
      return Array.from({ length: sizeOf(count) }, (_, at) => values[at] ?? NaN);
    },
  };
}

export async function readHdf5({ storage, file }: Located): Promise<Cube> {
  const reader = new BlockingReader<Hdf5>('hdf5-thread.js', storage);
  try {
    const standIn = reader.add('data.h5', file);
    const { attributes, variables } = await reader.call('describe', standIn).catch(briefly);
    return {
      mediaType:
        /\.nc4?$/i.test(file.path) || '_NCProperties' in attributes ? 'application/netcdf' : 'application/x-hdf5',
      attributes,
      variables: variables.map(({ plugins, ...variable }) => {
        const names = plugins.map(({ id, name }) => PLUGINS[id] ?? (name || `the filter ${id}`));
        const read: Variable['read'] = (start, count) =>
          reader.call('read', standIn, variable.name, start, count).catch((error: unknown) => briefly(error, names));
        return withAllSteps({ ...variable, name: variable.name.replace(NOT_A_COORDINATE, ''), read }, variables);
      }),
      close: () => reader.close('close', standIn),
    };
  } catch (error) {
    reader.close();
    throw error;
  }
}
