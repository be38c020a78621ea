import type { ProblemCode } from '../../../shared/problem-codes.ts';
import { warning } from '../../../shared/problem.ts';
import { archiveStemOf, asUnpacked, outermostOf } from '../../../shared/stac/archives.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { isSidecar } from '../../formats/sidecars.ts';
import { isFile, type Entry, type FileEntry, type Storage } from '../../storage/common/storage.ts';
import type { ListedProblem } from '../common/listing.ts';
import type { Filter } from './filter.ts';
import type { Walked } from './walk.ts';

const FOLDERS_KEPT = 64;
/** The faults of an archive that another program can unpack all the same. A damaged one would give only a part. */
const CURED_BY_UNPACKING: ProblemCode[] = ['encrypted-file', 'unsupported-format', 'over-limit'];

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);

/** Finds the members that lie unpacked beside their archive. Those files are read instead, so that no Item is made twice. */
export class UnpackedFiles {
  /** A bucket's folders, since one listing costs less than a request for each member. */
  private readonly folders = new Map<string, Promise<Map<string, Entry>>>();

  constructor(
    private readonly storage: Storage,
    private readonly filter: Filter,
  ) {}

  /** One archive's listing, less such members. */
  async lessTwins(archive: FileEntry, listed: Walked[]): Promise<Walked[]> {
    const rest: Walked[] = [];
    let changed: string | undefined;
    for (const entry of listed) {
      // A sidecar is no Item, and may belong to a member that has not been unpacked.
      const twin = 'size' in entry && !isSidecar(entry.path) ? await this.twinOf(entry) : undefined;
      if (!twin) rest.push('problem' in entry ? await this.excused(archive, entry) : entry);
      else if (!isSameSize(entry as DataFile, twin)) changed ??= twin.path;
    }
    if (!changed) return rest;
    const problem = warning(this.storage.uriOf(archive.path), {
      code: 'archive-differs',
      cause: `it lies beside its unpacked files, which are read instead, but ${changed} has another size than its member`,
      fix: 'If that file was not changed on purpose, unpack the archive again.',
    });
    return [{ problem, isOfFile: true }, ...rest];
  }

  /** An error that advises unpacking the archive is a warning once that has been done. */
  private async excused({ path }: FileEntry, listed: ListedProblem): Promise<ListedProblem> {
    const { severity, file, code, cause } = listed.problem;
    if (severity !== 'error' || file !== this.storage.uriOf(path) || !CURED_BY_UNPACKING.includes(code)) return listed;
    const [beside, folder] = [folderOf(path), `${archiveStemOf(path)}/`];
    if (!(await this.entryAt(folder, beside)) || (await this.listing(folder)).size === 0) return listed;
    const problem = warning(file, {
      code,
      cause: `${cause}; the folder ${folder.slice(beside.length)} beside it is read instead`,
      fix: 'Check that all of the archive was unpacked there.',
    });
    return { ...listed, problem, isUnread: true };
  }

  /**
   * Programs unpack into a folder of the archive's name, or else into the archive's own folder. There a file of the same
   * name may be from another archive, so its size must agree too.
   */
  private async twinOf(file: DataFile): Promise<Entry | undefined> {
    const { archive, member } = outermostOf(file.path)!;
    const [beside, within] = [folderOf(archive), asUnpacked(member)];
    const own = [asUnpacked(file.path), `${archiveStemOf(archive)}/${within}`];
    for (const path of within === '' ? own.slice(0, 1) : new Set([...own, beside + within])) {
      const twin = await this.entryAt(file.isFolder ? `${path}/` : path, beside);
      if (twin && this.filter.listsFile(file, path) && (own.includes(path) || isSameSize(file, twin))) return twin;
    }
    return undefined;
  }

  /** `known` is a folder above the path that is known to exist. */
  private async entryAt(path: string, known: string): Promise<Entry | undefined> {
    if (!this.storage.isRemote && !path.endsWith('/')) return this.storage.stat(path);
    const folder = folderOf(path);
    if (folder.length > known.length && !(await this.entryAt(folder, known))) return undefined;
    if (this.folders.size >= FOLDERS_KEPT && !this.folders.has(folder))
      for (const each of this.folders.keys()) if (each !== known) this.folders.delete(each);
    if (!this.folders.has(folder)) this.folders.set(folder, this.listing(folder));
    return (await this.folders.get(folder)!).get(path);
  }

  private async listing(folder: string): Promise<Map<string, Entry>> {
    const entries = new Map<string, Entry>();
    for await (const entry of this.storage.list(folder)) entries.set(entry.path, entry);
    return entries;
  }
}

/** True also where a size is not known. */
function isSameSize(member: DataFile, twin: Entry): boolean {
  return !isFile(twin) || Boolean(member.isSizePacked) || twin.size === member.size;
}
