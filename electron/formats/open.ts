import type { TraceOptions } from '../../shared/footprint/options.ts';
import { errorOf, InputError, Unplaced } from '../../shared/problem.ts';
import { archiveKindOf } from '../../shared/stac/archives.ts';
import type { Dataset, Located } from '../datasets/dataset.ts';
import { Unsupported } from '../datasets/format.ts';
import { withSecondReader } from '../datasets/second-reader.ts';
import { warnIfServing } from '../runtime/threaded.ts';
import { isOtherArchive, NOT_OPENED } from '../storage/archive/other-kinds.ts';
import { FileChanged, withTrueSize, type ByteSource } from '../storage/common/storage.ts';
import { lookedAt } from './look.ts';
import { datasetAt } from './names.ts';
import { FORMATS } from './registry.ts';

export type OpenDataset = Dataset & { close(): void };

const closedArchive = (): InputError =>
  new InputError(
    'it is an archive, and not a dataset',
    'Set archives: true on its source, or name a member, as in scene.tar!/B1.TIF.',
    { code: 'unsupported-format', setting: 'asset_storage.archives' },
  );

async function byContent(located: Located, source: ByteSource, options: TraceOptions): Promise<Dataset> {
  if (source.size === 0) throw new InputError('it is empty', 'Copy or download it again.', 'empty-file');
  let refusal: Unsupported | undefined;
  for (const format of FORMATS) {
    try {
      const dataset = await format.open(located, source, options);
      if (dataset) return dataset;
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      refusal ??= error;
    }
  }
  if (archiveKindOf(located.file.path)) throw closedArchive();
  if (isOtherArchive(located.file.path)) throw errorOf(NOT_OPENED);
  throw (
    refusal ??
    new InputError('it is of no format that can be read', 'Check that it is the file you meant.', 'unsupported-format')
  );
}

/** A TIFF is opened as a raster, and only one that nothing places is looked at for a GPS position. */
async function openFile(located: Located, source: ByteSource, options: TraceOptions): Promise<Dataset> {
  try {
    return await byContent(located, source, options);
  } catch (error) {
    if (!(error instanceof Unplaced) || located.file.format) throw error;
    const file = await lookedAt(located, ['photos']);
    if (!file.format) throw error;
    return byContent({ ...located, file }, source, options);
  }
}

async function openFolder(located: Located, options: TraceOptions): Promise<Dataset> {
  const found = await datasetAt(located.storage, `${located.file.path}/`);
  if (!found) throw new FileChanged();
  return found.format.folders!.open(located, options);
}

async function withTrueSizes({ storage, file }: Located): Promise<Located> {
  const sidecars = file.sidecars && (await Promise.all(file.sidecars.map((each) => withTrueSize(storage, each))));
  return { storage, file: { ...(await withTrueSize(storage, file)), sidecars } };
}

/** Opens a file as the first format that knows its bytes. */
export async function openDataset(listed: Located, options: TraceOptions): Promise<OpenDataset> {
  warnIfServing('A dataset is opened');
  const located = listed.file.archive || listed.file.sidecars ? await withTrueSizes(listed) : listed;
  const source = located.file.isFolder ? undefined : await located.storage.open(located.file);
  try {
    const first = await (source ? openFile(located, source, options) : openFolder(located, options));
    // Asked only for its extent, a format takes a file whose pixels it would have left to a later one.
    const dataset =
      source && options.shape === 'extent'
        ? withSecondReader(first, () => openFile(located, source, { ...options, shape: 'hull' }))
        : first;
    const close = (): void => {
      dataset.close?.();
      source?.close();
    };
    return { ...dataset, close };
  } catch (error) {
    source?.close();
    throw error;
  }
}
