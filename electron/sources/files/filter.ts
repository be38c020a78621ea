import type { ChunkOptions } from '../../../shared/recipe/source-schema.ts';
import { readDate } from '../../../shared/values/date-spellings.ts';
import { compilePattern } from '../../../shared/values/python-pattern.ts';
import { timedSearch } from '../../runtime/timed-search.ts';
import { arrivalOf, nameOf, type FileEntry, type Storage } from '../../storage/common/storage.ts';

const finds = (pattern: RegExp, text: string): boolean => timedSearch(pattern, text) !== null;

/** The time of the `since` option, in milliseconds since 1970. */
export const sinceOf = ({ since }: ChunkOptions = {}): number => (since ? Date.parse(readDate(since)) : -Infinity);

/** The chunk options of one split, as tests on paths from the source's root. */
export class Filter {
  /** Every path that can match starts with this. */
  readonly prefix: string;
  /** True when whole folders can be passed over, which makes listing folder by folder the cheaper way. */
  readonly prunes: boolean;
  private readonly matches?: RegExp;
  private readonly folderMatches?: RegExp;
  private readonly extensions?: Set<string>;
  private readonly since: number;

  constructor(
    private readonly storage: Storage,
    private readonly options: ChunkOptions,
    private readonly base: string,
  ) {
    this.prefix = base + (options.name_starts_with?.replace(/^\/+/, '') ?? '');
    this.prunes = Boolean(options.max_depth || options.folder_matches || options.list_folders);
    this.matches = options.matches ? compilePattern(options.matches) : undefined;
    this.folderMatches = options.folder_matches ? compilePattern(options.folder_matches) : undefined;
    this.extensions = options.extensions?.length
      ? new Set(options.extensions.map((each) => each.toLowerCase().replace(/^\.?/, '.')))
      : undefined;
    this.since = sinceOf(options);
  }

  entersFolder(folder: string): boolean {
    return this.admitsFolder(folder) && this.depthOf(folder) <= (this.options.max_depth || Infinity);
  }

  listsFolder(folder: string): boolean {
    return (
      this.admitsFolder(folder) &&
      folder.startsWith(this.prefix) &&
      folder !== this.prefix &&
      this.isAtDepth(folder.slice(0, -1))
    );
  }

  /** Tests the file at `path`, which for a member of an archive is where it would be unpacked. */
  listsFile(file: FileEntry, path = file.path): boolean {
    if (!path.startsWith(this.prefix) || !this.isAtDepth(path) || !this.isRecent(file) || /(^|\/)\./.test(path))
      return false;
    const name = nameOf(path);
    if (this.extensions && !this.extensions.has(name.slice(name.lastIndexOf('.')).toLowerCase())) return false;
    const { ends_with: ending, matches, match_full_path: fullPath } = this.options;
    if (ending && !(fullPath ? this.fullPathOf(path) : path).endsWith(ending)) return false;
    if (!this.matches) return true;
    return fullPath || matches!.includes('/')
      ? finds(this.matches, path) || finds(this.matches, this.fullPathOf(path))
      : finds(this.matches, name);
  }

  isRecent(file: FileEntry): boolean {
    return arrivalOf(file) >= this.since;
  }

  /** A file's path within its bucket or container, or on the whole disk. */
  private fullPathOf(path: string): string {
    return this.storage
      .uriOf(path)
      .replace(/^blob:\/\/[^/]*\/[^/]*\/|^\w\w+:\/\/[^/]*\//, '')
      .replaceAll('\\', '/');
  }

  private admitsFolder(folder: string): boolean {
    const name = nameOf(folder);
    if (name.startsWith('.') || !(folder.startsWith(this.prefix) || this.prefix.startsWith(folder))) return false;
    const level = this.options.folder_matches_at_depth;
    const isExempt = this.prefix.startsWith(folder) || (Boolean(level) && level !== this.depthOf(folder));
    return isExempt || !this.folderMatches || finds(this.folderMatches, name);
  }

  private depthOf(path: string): number {
    return path.slice(this.base.length).split('/').length - 1;
  }

  private isAtDepth(path: string): boolean {
    const { min_depth: least, max_depth: most } = this.options;
    return !(least || most) || (this.depthOf(path) >= (least ?? 0) && this.depthOf(path) <= (most || Infinity));
  }
}
