import { GRIB_TYPE } from '../../../shared/grib/entry.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { readContents } from './contents.ts';
import { asGdalShows, gridOfSection } from './grid.ts';
import { MessageReader } from './messages.ts';

/** A bulletin's heading is well within this. */
const HEADING_BYTES = 1024;

/** Undefined unless the file is GRIB2. Its footprint is its grid's outline, so no value is decoded. */
export async function openIfGrib(located: Located, source: ByteSource): Promise<Dataset | undefined> {
  const reader = new MessageReader(source);
  const start = await reader.find(0, HEADING_BYTES);
  if (start === undefined || (await reader.editionAt(start)) === 1) return undefined;
  return {
    grid: asGdalShows(gridOfSection((await reader.messageAt(start)).grid)),
    bands: [],
    mediaType: GRIB_TYPE,
    tags: {},
    notes: [],
    layers: async () => [],
    unmasked: async () => undefined,
    async contents(notes) {
      const { entries, indexHref, stale, fault, ...reading } = await readContents(located, source);
      if (fault) throw fault;
      notes.push(...reading.notes, ...(stale ? [stale] : []));
      return { grib: { entries, indexHref } };
    },
  };
}
