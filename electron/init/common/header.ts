import type { Traced } from '../../../shared/items/item-draft.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { formatOf } from '../../formats/names.ts';
import { readRaster } from '../../items/read-raster.ts';
import { threaded } from '../../runtime/threaded.ts';
import { openStorage } from '../../storage/open.ts';

/** What a proposal needs to know of a file, for which no pixel is read. */
export const headerOfFile = threaded('headerOfFile', async (store: Store, file: DataFile): Promise<Traced> =>
  readRaster(
    { storage: await openStorage(store), file },
    { shape: 'extent' },
    { extras: { tags: true }, contents: formatOf(file)?.statesTimes },
  ),
);
