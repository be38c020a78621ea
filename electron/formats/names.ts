import type { DataKind } from '../../shared/recipe/item-schema.ts';
import type { DataFile } from '../datasets/dataset.ts';
import type { Format } from '../datasets/format.ts';
import type { Storage } from '../storage/common/storage.ts';
import { FORMATS } from './registry.ts';

/** The format that a listing's look at a file, or else its name and sidecars, suggest. Its bytes have the last word. */
export function formatOf(
  file: Pick<DataFile, 'path' | 'sidecars' | 'isFolder' | 'kind' | 'format'>,
): Format | undefined {
  if (file.isFolder) return FORMATS.find(({ folders, kind }) => folders && kind === file.kind);
  if (file.format) return FORMATS.find(({ look }) => look?.name === file.format);
  return FORMATS.find(({ extensions }) => extensions.test(file.path)) ?? FORMATS.find(({ claims }) => claims?.(file));
}

/** A path without its extension, which the last part of a name like gfs.t00z.pgrb2.0p25.f000 is not. */
export function withoutExtension(path: string): string {
  const format = formatOf({ path });
  return format?.keepsWholeName && !format.extensions.test(path) ? path : path.replace(/\.(?!f?\d+$)[^./]*$/, '');
}

/** What `item.include` must name for a listing to take the file. Undefined for a raster, and for what is no data. */
export const kindOf = (file: DataFile): DataKind | undefined => file.kind ?? formatOf(file)?.kind;

export const isPhotoFile = (file: DataFile): boolean => kindOf(file) === 'photos';

/** The part of a file's path that its id is made of. A name that tells no format has no extension to lose. */
export const idPathOf = ({ path, kind }: DataFile): string => (kind === 'unnamed' ? path : withoutExtension(path));

export const hasFolderFormats = (): boolean => FORMATS.some(({ folders }) => folders);

/** A folder, whose path ends with a slash, as the one dataset that it is. Undefined for an ordinary folder.
 * A listing of a bucket passes `seen`, and is spared the requests for folders that cannot be one. */
export async function datasetAt(
  storage: Storage,
  folder: string,
  seen?: { firstKey?: string },
): Promise<{ format: Format; file: DataFile } | undefined> {
  for (const format of FORMATS) {
    if (seen && format.folders?.mayBe?.(folder, seen.firstKey) === false) continue;
    const whole = await format.folders?.identify(storage, folder);
    if (whole) return { format, file: { ...whole, path: folder.slice(0, -1), isFolder: true, kind: format.kind } };
  }
  return undefined;
}
