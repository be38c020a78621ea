import fs from 'node:fs';
import { InputError, Missing } from '../../../shared/problem.ts';
import { uriWithin } from '../../../shared/stac/hrefs.ts';
import { mediaTypeOfName } from '../../../shared/stac/media-types.ts';
import { limiter } from '../../runtime/streams.ts';
import {
  comparePaths,
  isFile,
  type ByteSource,
  type Entry,
  type FileEntry,
  type Storage,
  type WriteOptions,
} from '../common/storage.ts';
import { coalesced } from './coalesce.ts';
import type { Driver, Upload } from './driver.ts';
import { hasStatus, inPlainWords } from './faults.ts';
import { rangesOf } from './ranges.ts';
import { withRetries, type Attempt } from './retry.ts';

/** Limits the requests under way in each thread, whatever the number of stores. */
const inTurn = limiter(32);
/** An upload gives no news until it ends, so its timeout allows for a link this slow, in bytes a millisecond. */
const SLOWEST_UPLOAD = 100;

/** A folder of a bucket or a web server. This class adds to a driver all that is the same for every service. */
export class RemoteStorage implements Storage {
  readonly isRemote = true;
  readonly listDeep?: (prefix: string) => AsyncIterable<FileEntry>;

  /** `root` is the folder's key: empty, or ending with a slash. */
  constructor(
    readonly uri: string,
    private readonly root: string,
    private readonly driver: Driver,
  ) {
    if (driver.list) this.listDeep = (prefix) => this.entries(prefix) as AsyncIterable<FileEntry>;
  }

  localPath(): undefined {
    return undefined;
  }

  versionOf({ size, modified, version }: Partial<FileEntry>): string | undefined {
    return version ?? (size === undefined ? undefined : `${size} ${modified}`);
  }

  uriOf(path: string): string {
    return this.driver.list ? uriWithin(this.uri, path) : this.hrefOf(path);
  }

  hrefOf(path: string): string {
    return this.driver.hrefOf(this.root + path);
  }

  webUrlOf(path: string): string | undefined {
    return this.driver.webUrlOf?.(this.root + path);
  }

  above(): Storage | undefined {
    if (!this.root) return undefined;
    return new RemoteStorage(this.uri.replace(/\/[^/]*$/, ''), this.root.replace(/[^/]*\/$/, ''), this.driver);
  }

  list(folder: string): AsyncIterable<Entry> {
    return this.entries(folder, '/');
  }

  async stat(path: string): Promise<FileEntry | undefined> {
    try {
      return {
        ...(await this.request(this.uriOf(path), (signal) => this.driver.stat(this.root + path, signal))),
        path,
      };
    } catch (error) {
      if (hasStatus(error, 404, 410)) return undefined;
      throw error;
    }
  }

  async open(file: FileEntry): Promise<ByteSource> {
    return coalesced(rangesOf(this.driver, this.root + file.path, file, (attempt) => this.request('it', attempt)));
  }

  async write(path: string, source: Upload['source'], options: WriteOptions = {}): Promise<void> {
    const { put } = this.driver;
    if (!put) throw this.readOnly();
    const size = typeof source === 'string' ? source.length : fs.statSync(source.file).size;
    const upload = { ...options, source, type: String(options.headers?.ContentType ?? mediaTypeOfName(path)) };
    await this.request(this.uriOf(path), (signal) => put(this.root + path, upload, signal), size / SLOWEST_UPLOAD);
  }

  async remove(path: string): Promise<void> {
    const { remove } = this.driver;
    if (!remove) throw this.readOnly();
    await this.request(this.uriOf(path), (signal) => remove(this.root + path, signal)).catch((error: unknown) => {
      if (!hasStatus(error, 404)) throw error;
    });
  }

  private readOnly(): InputError {
    return new InputError(
      `${this.uri} is a web address, which can only be read`,
      'Write to a folder, or to an s3://, gs:// or blob:// URI.',
      'invalid-option',
    );
  }

  private request<T>(subject: string, attempt: Attempt<T>, extraMs = 0): Promise<T> {
    return inTurn(() => withRetries(attempt, extraMs)).catch((error: unknown) => {
      throw inPlainWords(error, subject, this.driver.accessAdvice);
    });
  }

  private async *entries(prefix: string, delimiter?: '/'): AsyncGenerator<Entry> {
    const { list } = this.driver;
    if (!list)
      throw new Missing(
        `${this.uri} is not a file, and a web server cannot be listed`,
        'Name a file, or give the URLs in a chunk set.',
      );
    let token: string | undefined;
    do {
      const page = await this.request(this.uriOf(prefix), (signal) =>
        list(this.root + prefix, delimiter, token, signal),
      );
      const entries: Entry[] = [...page.files, ...page.folders.map((path) => ({ path }))]
        // Consoles mark a folder with an empty object whose key ends in a slash.
        .filter((entry) =>
          isFile(entry) ? !entry.path.endsWith('/') : entry.path.length > this.root.length + prefix.length,
        )
        .map((entry) => ({ ...entry, path: entry.path.slice(this.root.length) }));
      yield* entries.sort((a, b) => comparePaths(a.path, b.path));
      token = page.next;
    } while (token);
  }
}
