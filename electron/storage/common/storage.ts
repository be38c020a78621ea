import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { assertSize, LIMITS } from '../../../shared/limits.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import { decodeText } from '../../../shared/text.ts';

const DOWNLOAD_BYTES = 8 << 20;

/** A file that can be read in parts. Caching, coalescing and retries wrap it. */
export interface ByteSource {
  size: number;
  /** Gives fewer bytes than asked only at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /**
   * Prefetches ranges that will probably be read, in as few requests as possible. Present where each read is a request.
   */
  expect?(ranges: [offset: number, length: number][]): void;
  close(): void;
}

export interface FileEntry {
  /** The file's path from the storage's root, with forward slashes. */
  path: string;
  size: number;
  /** The modification time, in milliseconds since 1970. */
  modified: number;
  /** The store's own version mark, where it has one. */
  version?: string;
  /**
   * True for an entry that is listed but cannot be looked at, such as a link whose target is gone. The target may have
   * been a folder.
   */
  isBroken?: boolean;
  /** Why a file that is there can be in no catalog. */
  refusal?: Advice;
  /** For a member of an archive: the outermost archive around it. */
  archive?: FileEntry;
  /** For a member that GDAL does not find by its name: another path of it, whose href GDAL opens. */
  alias?: string;
  /** True for a gzipped file's member, whose size is that of the gzipped file until `withTrueSize` has unpacked it. */
  isSizePacked?: boolean;
}

/** A folder's path ends with a slash, so that it sorts as the files within it do. */
export type Entry = FileEntry | { path: string };

export interface WriteOptions {
  /** Fails if the key is taken, where the store can tell: with status 409 or 412, or on a disk with the code EEXIST. */
  onlyIfAbsent?: boolean;
  /** Object headers, by S3's names. Other clouds take the headers that they have, and a disk takes none. */
  headers?: Record<string, unknown>;
  isPublic?: boolean;
}

export interface Storage {
  /** The URI of the storage's root, free of credentials. */
  uri: string;
  /** True where each look at a file is a request, so that work is best overlapped and a file's contents are not trusted. */
  isRemote: boolean;
  /** The path by which GDAL and other programs can open a file. Undefined where it must be downloaded first. */
  localPath(entry: Pick<FileEntry, 'path'>): string | undefined;
  /** The URI that reopens a file: an absolute path or a storage URI. */
  uriOf(path: string): string;
  /** A file's href in a catalog: an absolute path or a URL that STAC clients know. */
  hrefOf(path: string): string;
  /** The https address of a file in a bucket whose own href is not one. */
  webUrlOf?(path: string): string | undefined;
  /** The folder of the same bucket that holds this storage's root. Undefined at the top. */
  above?(): Storage | undefined;
  /** What lies directly in a folder, in path order. `folder` is empty or ends with a slash. */
  list(folder: string): AsyncIterable<Entry>;
  /** Every file beneath a prefix, in path order, where the store does that in fewer requests than folder by folder. */
  listDeep?(prefix: string): AsyncIterable<FileEntry>;
  stat(path: string): Promise<FileEntry | undefined>;
  /**
   * Text that changes with any write to a file, also one that keeps its size and modification time. A disk looks at the
   * file, and needs only its path. A remote store goes by the entry that it gave. Undefined for a file that is not
   * there.
   */
  versionOf(entry: Pick<FileEntry, 'path'> & Partial<FileEntry>): string | undefined;
  /** On a disk: true when anything has this name, even a link that leads nowhere. */
  isTaken?(path: string): boolean;
  open(file: FileEntry): Promise<ByteSource>;
  /** Readers see the old content or the new, never a part. `source` is text, or a local file that may be used up. */
  write(path: string, source: string | { file: string }, options?: WriteOptions): Promise<void>;
  remove(path: string): Promise<void>;
}

export function isFile(entry: Entry): entry is FileEntry {
  return 'size' in entry;
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/', path.length - 2) + 1).replace(/\/$/, '');
}

/** The order of UTF-8 bytes, in which buckets list. It differs from `<` only where surrogate pairs are involved. */
export function comparePaths(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** When a file came into its storage. A member may be far older than its archive. */
export const arrivalOf = (file: FileEntry): number => (file.archive ?? file).modified;

export async function withTrueSize<T extends FileEntry>(storage: Storage, file: T): Promise<T> {
  if (!file.isSizePacked) return file;
  const source = await storage.open(file);
  source.close();
  return { ...file, size: source.size, isSizePacked: undefined };
}

export const isGzipped = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** A bucket gives an object that was stored with Content-Encoding: gzip as it is stored. */
export function unzipped(bytes: Uint8Array, limit: number, subject = 'it'): Uint8Array {
  if (!isGzipped(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw new InputError(
      `${subject} is damaged, or unpacks past the limit of ${limit / 1e6} MB`,
      'Get it again, or split it.',
      error instanceof RangeError ? 'over-limit' : 'damaged-file',
    );
  }
}

/** A document, a table or a sidecar, unpacked if it is gzipped. */
export async function readWhole(storage: Storage, file: FileEntry, limit = LIMITS.documentBytes): Promise<Uint8Array> {
  assertSize(storage.uriOf(file.path), file.size, limit);
  const source = await storage.open(file);
  try {
    assertSize(storage.uriOf(file.path), source.size, limit);
    return unzipped(await source.read(0, source.size), limit, storage.uriOf(file.path));
  } finally {
    source.close();
  }
}

/** A small file that goes with another, such as a sidecar or an index. */
export async function readText(storage: Storage, file: FileEntry): Promise<string> {
  return decodeText(await readWhole(storage, file, LIMITS.sidecarBytes), storage.uriOf(file.path));
}

export async function download(storage: Storage, file: FileEntry, target: string): Promise<void> {
  const source = await storage.open(file);
  try {
    fs.writeFileSync(target, '');
    for (let at = 0; at < source.size; at += DOWNLOAD_BYTES)
      fs.appendFileSync(target, await source.read(at, DOWNLOAD_BYTES));
  } finally {
    source.close();
  }
}

/** What was read so far may be of two versions, so none of it can be used. */
export class FileChanged extends InputError {
  constructor() {
    super('it changed while it was being read', 'Run again once it is fully written.', 'file-changed');
  }
}
