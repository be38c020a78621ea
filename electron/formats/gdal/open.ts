import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { hasCode, InputError, Unplaced } from '../../../shared/problem.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import { Unsupported } from '../../datasets/format.ts';
import { withSecondReader } from '../../datasets/second-reader.ts';
import { SIDECAR } from '../../datasets/sidecars.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { openBuiltIn } from './built-in.ts';
import { openByPrograms } from './by-programs.ts';
import { headerRefusal } from './header.ts';
import { GdalMissing, hasGdal } from './programs.ts';
import { Unrecognised, whyUnknown } from './refusals.ts';

/**
 * The built-in GDAL reads whatever it can, so that an Item does not depend on what is installed. GDAL's programs, where
 * they are on PATH, are given the rest.
 */
export async function openWithGdal(located: Located, source: ByteSource, options: TraceOptions): Promise<Dataset> {
  if (SIDECAR.header.test(located.file.path)) throw await headerRefusal(located);
  const byPrograms = async (refusal: unknown): Promise<Dataset> => {
    const isLocal = located.storage.localPath(located.file) !== undefined;
    // The programs see all that lies beside a local file, and so may find its place in a sidecar that we do not know.
    const isHopeful = refusal instanceof Unsupported || (refusal instanceof Unplaced && isLocal);
    // Any other file is not downloaded for programs that are not there.
    if (!isHopeful || !(isLocal || (await hasGdal()))) throw refusal;
    return openByPrograms(located, options).catch((error: unknown) => {
      if (error instanceof GdalMissing) throw refusal;
      if (!hasCode(error, 'unsupported-format', 'untrusted-input')) throw error;
      // It is no cure to install programs that are there, and have failed too.
      if (!hasCode(refusal, 'gdal-missing')) throw refusal;
      throw error.code === 'untrusted-input' ? new InputError(refusal.message, error.fix, 'unsupported-format') : error;
    });
  };
  return openBuiltIn(located, source, options)
    .then((dataset) => withSecondReader(dataset, byPrograms), byPrograms)
    .catch(async (error: unknown) => {
      throw (error instanceof Unrecognised && (await whyUnknown(located, source))) || error;
    });
}
