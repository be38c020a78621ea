import { InputError } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { probe, stemOf } from '../../datasets/sidecars.ts';
import { nameOf } from '../../storage/common/storage.ts';

/** What follows a header's name, less its `.hdr`, in the name of its data file. */
const DATA_ENDINGS = ['', '.img', '.dat', '.bil', '.bsq', '.bip', '.raw', '.bin', '.flt'];

export const headerWithoutData = (header: string): InputError =>
  new InputError(
    `it is the header of a raster, but no data file such as ${nameOf(stemOf(header))} or ${nameOf(stemOf(header))}.dat lies beside it`,
    'Put the data file beside it, under the header’s name.',
    'missing-sidecar',
  );

/** Why a `.hdr` file is not read when it is named in place of its data file. */
export async function headerRefusal({ storage, file }: Located): Promise<InputError> {
  const endings = [...new Set(DATA_ENDINGS.flatMap((ending) => [ending, ending.toUpperCase()]))];
  const data = (await Promise.all(endings.map((ending) => probe(storage, stemOf(file.path) + ending)))).find(Boolean);
  return data
    ? new InputError(`it is the header of ${nameOf(data.path)}`, 'Name that file instead.', 'unsupported-format')
    : headerWithoutData(file.path);
}
