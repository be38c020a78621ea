import { failure, hasCode, warning } from '../../../shared/problem.ts';
import { archiveKindOf, archiveStemOf, insideOf } from '../../../shared/stac/archives.ts';
import { datasetAt } from '../../formats/names.ts';
import { mapInOrder } from '../../runtime/streams.ts';
import type { ArchiveStorage } from '../../storage/archive/archive-storage.ts';
import { assertMemberCount, assertRatio } from '../../storage/archive/contents.ts';
import { isOtherArchive, NOT_OPENED } from '../../storage/archive/other-kinds.ts';
import { isFile, type FileEntry } from '../../storage/common/storage.ts';
import type { ListedProblem } from '../common/listing.ts';
import type { Filter } from './filter.ts';
import { UnpackedFiles } from './unpacked-files.ts';
import { walk, type Walked } from './walk.ts';

/** In a bucket, opening an archive takes requests. */
const REMOTE_AT_ONCE = 8;

/** All that an archive has given so far, with the archives in it. Together they are held to the limits of one. */
interface Tally {
  outermost: FileEntry;
  members: number;
  bytes: number;
}

/** Lists archives as the folders that they unpack to. */
export class MemberLister {
  private readonly unpacked: UnpackedFiles;

  /** `seenAs` gives the path by which the filter knows a member. */
  constructor(
    private readonly storage: ArchiveStorage,
    private readonly filter: Filter,
    private readonly seenAs: (path: string) => string,
  ) {
    this.unpacked = new UnpackedFiles(storage, filter);
  }

  /** A listing with the members of each archive in its place, less those that lie unpacked beside it. */
  async *among(entries: AsyncIterable<Walked>): AsyncGenerator<Walked> {
    const inPlaceOf = async (entry: Walked): Promise<Walked[]> =>
      'size' in entry && isArchive(entry)
        ? this.unpacked.lessTwins(entry, await this.ofWanted(entry))
        : [entry, ...this.remarksOn(entry)];
    if (this.storage.isRemote) for await (const some of mapInOrder(entries, REMOTE_AT_ONCE, inPlaceOf)) yield* some;
    else
      for await (const entry of entries)
        if (isArchive(entry) || this.remarksOn(entry).length > 0) yield* await inPlaceOf(entry);
        else yield entry;
  }

  /** The members of an archive that a source names. */
  async *of(archive: FileEntry): AsyncGenerator<Walked> {
    yield* await this.allOrProblem(archive);
  }

  private remarksOn(entry: Walked): ListedProblem[] {
    const isMissed = 'size' in entry && isOtherArchive(entry.path) && this.isWanted(entry);
    return isMissed ? [{ problem: warning(this.storage.uriOf(entry.path), NOT_OPENED), isOfFile: true }] : [];
  }

  /** A gzipped file costs nothing to list, and may be the sidecar of a file that the filter wants. */
  private isWanted(archive: FileEntry): boolean {
    if (archiveKindOf(archive.path) === 'gzip') return true;
    return this.filter.isRecent(archive) && this.filter.entersFolder(`${archiveStemOf(this.seenAs(archive.path))}/`);
  }

  private ofWanted(archive: FileEntry): Promise<Walked[]> | Walked[] {
    return this.isWanted(archive) ? this.allOrProblem(archive) : [];
  }

  /** An archive that cannot be listed gives no member at all, and so no Item that lacks some of its files. */
  private async allOrProblem(archive: FileEntry, outer?: Tally): Promise<Walked[]> {
    const tally = outer ?? { outermost: archive.archive ?? archive, members: 0, bytes: 0 };
    try {
      const all: Walked[] = [];
      for await (const entry of this.membersOf(archive, tally)) all.push(entry);
      return all;
    } catch (error) {
      if (outer && hasCode(error, 'over-limit')) throw error;
      return [{ problem: failure(this.storage.uriOf(archive.path), error), isOfFile: true }];
    }
  }

  private async *membersOf(archive: FileEntry, tally: Tally): AsyncGenerator<Walked> {
    const { storage, filter, seenAs } = this;
    for (const remark of await storage.remarksOn(archive))
      yield { problem: { ...remark, file: storage.uriOf(archive.path) }, isOfFile: true };
    const root = insideOf(archive.path);
    const whole = archiveKindOf(archive.path) === 'gzip' ? undefined : await datasetAt(storage, root);
    const enters = (folder: string): boolean => seenAs(folder) === '' || filter.entersFolder(seenAs(folder));
    for await (const entry of whole ? [whole.file] : walk(storage, root, enters)) {
      if ('problem' in entry) yield { ...entry, isOfFile: true };
      if ('problem' in entry || !isFile(entry)) continue;
      assertMemberCount(++tally.members);
      const member = { ...entry, archive: tally.outermost };
      if (!isArchive(member)) {
        assertRatio((tally.bytes += member.size), tally.outermost.size);
        yield* [member, ...this.remarksOn(member)];
      } else if (this.isWanted(member)) yield* await this.allOrProblem(member, tally);
    }
  }
}

function isArchive(entry: Walked): boolean {
  if (!('size' in entry) || 'isFolder' in entry || entry.isBroken || entry.refusal) return false;
  return archiveKindOf(entry.path) !== undefined;
}
