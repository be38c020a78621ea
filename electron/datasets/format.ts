import { createHash } from 'node:crypto';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import { InputError } from '../../shared/problem.ts';
import type { DataKind } from '../../shared/recipe/item-schema.ts';
import type { ByteSource, FileEntry, Storage } from '../storage/common/storage.ts';
import type { DataFile, Dataset, Located } from './dataset.ts';

/** The file is, or may be, of this format, which cannot read it. If no later format does, the first of these is the error. */
export class Unsupported extends InputError {}

/** The file is sound, but is of another use than its name allowed for. That is a warning, and no error. */
export class NotGeospatial extends InputError {
  constructor(cause: string, fix = 'Filter it out, if it belongs in no Item.') {
    super(cause, fix, 'not-geospatial');
  }
}

export { damaged, orDamaged } from './refusals.ts';

/** Metadata is small and edited in place, so on a disk its size and modification time are not enough to tell a change. */
export const withExactVersion = (storage: Storage, metadata: FileEntry): FileEntry =>
  storage.isRemote ? metadata : { ...metadata, version: storage.versionOf(metadata) };

/** An entry for a folder, which changes when any of these files in it does. It has no size. */
export function folderEntryOf(folder: string, files: FileEntry[]): FileEntry {
  const marks = files.map(({ path, size, modified, version }) => [
    path.slice(folder.length),
    size,
    version ?? modified,
  ]);
  const modified = files.reduce((latest, file) => Math.max(latest, file.modified), 0);
  return { path: folder, size: 0, modified, version: createHash('sha1').update(JSON.stringify(marks)).digest('hex') };
}

/** How a format knows its files in a listing, where their names do not decide. */
export interface Look {
  /** Names the format in a listed file's `format`, which stored jobs keep. */
  name: string;
  /**
   * The names that files of other uses have too, such as .jpg. They are looked at where the recipe includes the format's
   * `kind`. Without this, the format is shown the files whose names tell no format, where the recipe includes `unnamed`.
   */
  names?: RegExp;
  /** `head` is the first 1,024 bytes as Latin-1. This runs for each such file of each listing, so it reads little more. */
  isOwn(head: string, located: Located, source: ByteSource): boolean | Promise<boolean>;
}

/** All that the engine knows of a kind of file. A listing loads this, so a format's readers are imported by `open`. */
export interface Format {
  /** Opening a file costs next to nothing, so threads may share a large one, and many small ones be open at once. */
  opensQuickly?: boolean;
  /** Present where a listing takes its files only if the recipe's `item.include` names this. */
  kind?: DataKind;
  /** Raise this number when a change to its reader makes cached traces wrong. */
  revision?: number;
  /** True when its files say when their data hold, more exactly than their names do. */
  statesTimes?: boolean;
  /** True when GDAL can place files of it that our reader cannot. */
  isBestReadByGdal?: boolean;
  /** The ends of the names that are surely its own. */
  extensions: RegExp;
  /** True for another name that it takes, by itself or by the sidecars beside it. Asked only where no format's extensions fit. */
  claims?(file: Pick<DataFile, 'path' | 'sidecars'>): boolean;
  look?: Look;
  /** True when the last part of such another name is no extension, and so belongs in an id. */
  keepsWholeName?: boolean;
  sidecars?: {
    /** The names of files that are never data themselves. */
    names: RegExp;
    /** Where those of a file would be, in lower case after the file's own name. */
    of(path: string): string[];
  };
  /** For files that name others to read, as a VRT names its tiles. */
  references?: {
    names: RegExp;
    /** Text that changes when any file that it names does. */
    versionOf(storage: Storage, file: FileEntry): Promise<string>;
    /** True when the file names another by a relative path, which a copy of the file alone would not find. */
    areRelative(storage: Storage, file: FileEntry): Promise<boolean>;
  };
  /** Roughly the size of one of its Items, where that is large enough to limit how many are made at once. */
  itemBytes?: number;
  /** Undefined when the bytes are not of this format, whatever the name. The caller closes `source`. */
  open(located: Located, source: ByteSource, options: TraceOptions): Promise<Dataset | undefined>;
  /** For a format whose dataset is a folder. Nothing within such a folder is listed. */
  folders?: {
    /** False for a folder that is not worth the requests to a bucket. `firstKey` is the first key within the folder. */
    mayBe?(folder: string, firstKey?: string): boolean;
    /** The size and version of the whole, if the folder, whose path ends with a slash, is of this format. */
    identify(storage: Storage, folder: string): Promise<FileEntry | undefined>;
    open(located: Located, options: TraceOptions): Promise<Dataset>;
  };
}
