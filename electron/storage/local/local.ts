import fs from 'node:fs';
import path from 'node:path';
import { assertSize } from '../../../shared/limits.ts';
import { InputError } from '../../../shared/problem.ts';
import {
  comparePaths,
  FileChanged,
  type ByteSource,
  type Entry,
  type FileEntry,
  type Storage,
  type WriteOptions,
} from '../common/storage.ts';
import { reserve, writeAtomically } from './atomic.ts';
import { codeOf, explained } from './file-errors.ts';
import { findMisnamed } from './misnamed.ts';

/** A path that joining would leave as it is: no part is empty or starts with a dot. */
const PLAIN_PATH = /^[^./][^/]*(?:\/[^./][^/]*)*$/;
const IF_PRESENT = { throwIfNoEntry: false };

/** Calls are synchronous: the page cache answers in less time than a trip through the thread pool takes. */
export function openLocalFile(file: string): ByteSource {
  let descriptor: number;
  try {
    descriptor = fs.openSync(file, 'r');
  } catch (error) {
    throw explained(error, 'it');
  }
  const { size } = fs.fstatSync(descriptor);
  return {
    size,
    async read(offset, length) {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - offset)));
      for (let filled = 0; filled < bytes.length;) {
        const count = fs.readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled);
        if (count === 0) throw new FileChanged();
        filled += count;
      }
      return bytes;
    },
    close: () => fs.closeSync(descriptor),
  };
}

/** A whole file. A device or a pipe could go on for ever, and is refused. `subject` names it in an error. */
export function readLocal(file: string, limit: number, subject: string): Uint8Array {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile() && !stats.isDirectory())
      throw new InputError(`${subject} is not an ordinary file`, 'Save it to one first.', 'not-a-file');
    assertSize(subject, stats.size, limit);
    return fs.readFileSync(file);
  } catch (error) {
    throw explained(error, subject);
  }
}

export class LocalStorage implements Storage {
  readonly uri: string;
  readonly isRemote = false;

  /** Files are written in `scratch` first, where given, so that a kill leaves nothing stray beside them. */
  constructor(
    root: string,
    private readonly scratch?: string,
  ) {
    this.uri = path.resolve(root);
  }

  uriOf(relative: string): string {
    return path.sep === '/' && PLAIN_PATH.test(relative) && this.uri !== '/'
      ? `${this.uri}/${relative}`
      : path.join(this.uri, relative);
  }

  hrefOf(relative: string): string {
    return this.uriOf(relative);
  }

  async *list(folder: string): AsyncIterable<Entry> {
    const directory = this.uriOf(folder);
    for (const name of this.sortedNames(directory)) {
      // A file that cannot be examined is still listed, so that reading it reports why.
      yield name.endsWith('/')
        ? { path: folder + name }
        : (this.examine(folder + name) ?? { path: folder + name, size: 0, modified: 0, isBroken: true });
    }
  }

  async stat(relative: string): Promise<FileEntry | undefined> {
    return this.examine(relative);
  }

  localPath(entry: Pick<FileEntry, 'path'>): string {
    return this.uriOf(entry.path);
  }

  versionOf(entry: Pick<FileEntry, 'path'>): string | undefined {
    const stats = this.statsOf(entry.path);
    return stats && `${stats.size} ${Math.round(stats.ctimeMs * 1000)} ${Math.floor(stats.mtimeMs)}`;
  }

  isTaken(relative: string): boolean {
    try {
      return fs.lstatSync(this.uriOf(relative), IF_PRESENT) !== undefined;
    } catch {
      return false;
    }
  }

  async open(file: FileEntry): Promise<ByteSource> {
    return openLocalFile(this.uriOf(file.path));
  }

  async write(relative: string, source: string | { file: string }, options?: WriteOptions): Promise<void> {
    const target = this.uriOf(relative);
    if (options?.onlyIfAbsent) reserve(target);
    try {
      writeAtomically(target, source, this.scratch);
    } catch (error) {
      if (options?.onlyIfAbsent) fs.rmSync(target, { force: true });
      throw error;
    }
  }

  async remove(relative: string): Promise<void> {
    fs.rmSync(this.uriOf(relative), { force: true });
    try {
      for (let folder = path.dirname(relative); folder !== '.'; folder = path.dirname(folder))
        fs.rmdirSync(this.uriOf(folder));
    } catch {
      // The first folder that still holds something stays, and so do the folders above it.
    }
  }

  private examine(relative: string): FileEntry | undefined {
    const stats = this.statsOf(relative);
    if (stats) return { path: relative, size: stats.size, modified: stats.mtimeMs };
    const misnamed = findMisnamed(this.uriOf(relative));
    if (!misnamed?.stats.isFile()) return undefined;
    return { path: relative, size: misnamed.stats.size, modified: misnamed.stats.mtimeMs, refusal: misnamed.refusal };
  }

  private statsOf(relative: string): fs.Stats | undefined {
    try {
      const stats = fs.statSync(this.uriOf(relative), IF_PRESENT);
      return stats?.isFile() ? stats : undefined;
    } catch {
      return undefined;
    }
  }

  private sortedNames(directory: string): string[] {
    const names: string[] = [];
    try {
      const handle = fs.opendirSync(directory, { bufferSize: 512 });
      for (let entry = handle.readSync(); entry; entry = handle.readSync()) {
        const kind = entry.isSymbolicLink() ? this.kindOfLink(directory, entry.name) : entry;
        if (kind?.isDirectory()) names.push(`${entry.name}/`);
        else if (kind?.isFile()) names.push(entry.name);
      }
      handle.closeSync();
    } catch (error) {
      // The error of opendirSync names no path.
      throw explained(Object.assign(error as Error, { path: directory }), directory);
    }
    return names.sort(comparePaths);
  }

  /** Links are followed, except one that leads back to a folder on the way here. */
  private kindOfLink(directory: string, name: string): Pick<fs.Stats, 'isFile' | 'isDirectory'> | undefined {
    try {
      const target = fs.realpathSync(path.join(directory, name));
      for (let above = directory; ; above = path.dirname(above)) {
        if (fs.realpathSync(above) === target) return undefined;
        if (above === path.dirname(above)) return fs.statSync(target);
      }
    } catch (error) {
      return codeOf(error) === 'ELOOP' ? undefined : { isFile: () => true, isDirectory: () => false };
    }
  }
}

export const versionAt = (file: string): string | undefined =>
  new LocalStorage(path.dirname(file)).versionOf({ path: path.basename(file) });
