import type { TraceOptions } from '../../shared/footprint/options.ts';
import { InputError } from '../../shared/problem.ts';
import type { ByteSource, FileEntry, Storage } from '../storage/common/storage.ts';
import type { DataFile, Dataset, Located } from './dataset.ts';

/** The file is, or may be, of this format, which cannot read it. If no later format does, the first of these is the error. */
export class Unsupported extends InputError {}

/** All that the engine knows of a kind of file. A listing loads this, so a format's readers are imported by `open`. */
export interface Format {
  /** The ends of the names that are surely its own. */
  extensions: RegExp;
  /** True for another name that it takes, by itself or by the sidecars beside it. Asked only where no format's extensions fit. */
  claims?(file: Pick<DataFile, 'path' | 'sidecars'>): boolean;
  /** True when the last part of such another name is no extension, and so belongs in an id. */
  keepsWholeName?: boolean;
  sidecars?: {
    /** The names of files that are never data themselves. */
    names: RegExp;
    /** Where those of a file would be, in lower case after the file's own name. */
    of(path: string): string[];
  };
  /** Roughly the size of one of its Items, where that is large enough to limit how many are made at once. */
  itemBytes?: number;
  /** Undefined when the bytes are not of this format, whatever the name. The caller closes `source`. */
  open(located: Located, source: ByteSource, options: TraceOptions): Promise<Dataset | undefined>;
  /** For a format whose dataset is a folder. Nothing within such a folder is listed. */
  folders?: {
    /** The file that describes the whole, if the folder, whose path ends with a slash, is of this format. */
    identify(storage: Storage, folder: string): Promise<FileEntry | undefined>;
    open(located: Located, options: TraceOptions): Promise<Dataset>;
  };
}
