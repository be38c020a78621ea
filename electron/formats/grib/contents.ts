import { INDEX_NAME, type GribContents, type GribEntry } from '../../../shared/grib/entry.ts';
import { parseIndex } from '../../../shared/grib/parse-index.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { sidecarOf } from '../../datasets/sidecars.ts';
import { nameOf, readText, type ByteSource, type FileEntry, type Storage } from '../../storage/common/storage.ts';
import { checkIndex } from './check-index.ts';
import { CutShort, entriesOf, MessageReader, type Message } from './messages.ts';

/** Each costs a request to a store. On a disk, every message is checked. */
const REMOTE_SAMPLES = 4;

const SEVERAL_GRIDS: Advice = {
  code: 'several-grids',
  cause: 'its layers lie on several grids, and the footprint is that of the first',
  fix: 'Split it by grid, with wgrib2 or grib_copy.',
};

export interface Reading extends GribContents {
  notes: Advice[];
  /** Why its index was not used. */
  stale?: Advice;
  /** Why the entries stop before the file should. */
  fault?: InputError;
}

export async function readIndex(storage: Storage, index: FileEntry, gribSize?: number): Promise<GribEntry[]> {
  return parseIndex(await readText(storage, index), gribSize);
}

export const samplesIn = (storage: Storage): number => (storage.isRemote ? REMOTE_SAMPLES : Infinity);

function notesOn(messages: Message[]): Advice[] {
  return messages.every(({ grid }) => grid.bytes.equals(messages[0].grid.bytes)) ? [] : [SEVERAL_GRIDS];
}

async function scan(source: ByteSource): Promise<Reading> {
  const messages: Message[] = [];
  let fault: InputError | undefined;
  try {
    for await (const message of new MessageReader(source).messages()) messages.push(message);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault = error;
  }
  return { entries: messages.flatMap((message, i) => entriesOf(message, i + 1)), notes: notesOn(messages), fault };
}

/** The layers of a GRIB2 file: from its index where that is true to it, and else from its own headers. */
export async function readContents(located: Located, source: ByteSource): Promise<Reading> {
  const { storage } = located;
  const index = sidecarOf(located, INDEX_NAME);
  if (!index) return scan(source);
  const listed = await readIndex(storage, index, source.size).catch((error: unknown) =>
    error instanceof InputError ? error.message : Promise.reject(error),
  );
  const checked = typeof listed === 'string' ? listed : await checkIndex(listed, source, samplesIn(storage));
  if (typeof checked !== 'string')
    return { entries: listed as GribEntry[], indexHref: storage.hrefOf(index.path), notes: notesOn(checked) };

  const scanned = await scan(source);
  if (scanned.fault) return scanned;
  const { length } = scanned.entries;
  const isPrefix =
    typeof listed !== 'string' &&
    scanned.entries.every(
      ({ start, reference }, i) =>
        listed[i]?.start === start && listed[i].reference.slice(0, 10) === reference.slice(0, 10),
    );
  if (isPrefix && listed[length]?.start === source.size)
    return { ...scanned, fault: new CutShort(`it holds ${length} layers, and its index lists ${listed.length}`) };
  const cause = `its index ${nameOf(index.path)} is stale (${checked}), so the layers come from its own headers`;
  return {
    ...scanned,
    stale: { code: 'invalid-index', cause, fix: 'Write the index again with stacsmith grib --idx.' },
  };
}
