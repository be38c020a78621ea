import { lookedAt } from '../../formats/look.ts';
import { isPhotoFile } from '../../formats/names.ts';
import { readRaster } from '../../items/read-raster.ts';
import { mapInOrder } from '../../runtime/streams.ts';
import { threaded } from '../../runtime/threaded.ts';
import type { Found } from '../../sources/files/list-collection.ts';
import { LOOKS_AT_ONCE } from '../../sources/files/looks.ts';
import { openStorage } from '../../storage/open.ts';

/** The forms of name of which one TIFF is looked at. Each look may be a request to a bucket. */
const MOST_FORMS = 200;

/** Nearly every TIFF is a raster, so a proposal looks at them only by sample. */
export const isTiff = (path: string): boolean => /\.tiff?$/i.test(path);

const formOf = ({ file }: Found): string => file.path.replace(/\d+/g, '0');

async function lookAt(all: Found[]): Promise<void> {
  const look = async (found: Found): Promise<[Found, Found['file']]> => [
    found,
    await lookedAt({ storage: await openStorage(found.store), file: found.file }, ['photos']),
  ];
  for await (const [found, file] of mapInOrder(all, LOOKS_AT_ONCE, look)) found.file = file;
}

async function hasPosition({ store, file }: Pick<Found, 'store' | 'file'>): Promise<boolean> {
  const traced = await readRaster({ storage: await openStorage(store), file }, {}).catch(() => undefined);
  return traced?.trace.spots !== undefined;
}

export const anyHasPosition = threaded('anyHasPosition', async (photos: Pick<Found, 'store' | 'file'>[]) => {
  for await (const isPlaced of mapInOrder(photos, LOOKS_AT_ONCE, hasPosition)) if (isPlaced) return true;
  return false;
});

/**
 * Settles which of a delivery's files are photos, and returns those that remain. Pictures among which none has a GPS
 * position are no data.
 */
export async function withPhotosSettled<T extends Found>(files: T[]): Promise<T[]> {
  const tiffs = files.filter(({ file }) => isTiff(file.path));
  const samples = [...new Map(tiffs.map((found) => [formOf(found), found])).values()].slice(0, MOST_FORMS);
  await lookAt(samples);
  const forms = new Set(samples.filter(({ file }) => isPhotoFile(file)).map(formOf));
  await lookAt(tiffs.filter((found) => forms.has(formOf(found)) && !isPhotoFile(found.file)));
  const photos = files.flatMap(({ store, file }) => (isPhotoFile(file) ? { store, file } : []));
  if (photos.length === 0 || (await anyHasPosition(photos))) return files;
  return files.flatMap((found) => {
    const { kind: _, format: __, ...plain } = found.file;
    return !isPhotoFile(found.file) ? found : isPhotoFile(plain) ? [] : { ...found, file: plain };
  });
}
