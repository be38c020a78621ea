import { LIMITS } from '../../../shared/limits.ts';
import { InputError, Missing } from '../../../shared/problem.ts';
import {
  hrefOfMember,
  innermostOf,
  insideOf,
  isMember,
  nestingOf,
  outermostOf,
  soleMemberOf,
} from '../../../shared/stac/archives.ts';
import { hrefFrom } from '../../../shared/stac/hrefs.ts';
import {
  FileChanged,
  nameOf,
  type ByteSource,
  type Entry,
  type FileEntry,
  type Storage,
  type WriteOptions,
} from '../common/storage.ts';
import type { Archive } from './archive.ts';
import type { Member, Remark } from './contents.ts';
// oxlint-disable-next-line import/no-unassigned-import -- The main thread names the scratch folder before any thread starts.
import './scratch-folder.ts';

const ARCHIVES_NOTED = 1000;

/**
 * Any storage, in which a path like `scene.tar!/B1.TIF` is a member of an archive. All other paths are left to that
 * storage, whose listings show an archive as the file that it is.
 */
export class ArchiveStorage implements Storage {
  readonly uri: string;
  readonly isRemote: boolean;
  readonly listDeep?: Storage['listDeep'];
  /** The remote archives that have been looked at, since each look is a request. */
  private readonly seen = new Map<string, FileEntry>();

  constructor(private readonly base: Storage) {
    this.uri = base.uri;
    this.isRemote = base.isRemote;
    if (base.listDeep) this.listDeep = (prefix) => (isMember(prefix) ? this.within(prefix) : base.listDeep!(prefix));
  }

  localPath({ path }: Pick<FileEntry, 'path'>): string | undefined {
    return isMember(path) ? undefined : this.base.localPath({ path });
  }

  uriOf(path: string): string {
    return this.base.uriOf(path);
  }

  hrefOf(path: string): string {
    if (!isMember(path)) return this.base.hrefOf(path);
    return hrefOfMember(path, (archive) => hrefFrom(undefined, this.base.hrefOf(archive)));
  }

  webUrlOf(path: string): string | undefined {
    return isMember(path) ? undefined : this.base.webUrlOf?.(path);
  }

  above(): Storage | undefined {
    const above = this.base.above?.();
    return above && new ArchiveStorage(above);
  }

  isTaken(path: string): boolean {
    return !isMember(path) && Boolean(this.base.isTaken?.(path));
  }

  versionOf(entry: Pick<FileEntry, 'path'> & Partial<FileEntry>): string | undefined {
    const place = outermostOf(entry.path);
    return this.base.versionOf(place ? { ...entry.archive, path: place.archive } : entry);
  }

  list(folder: string): AsyncIterable<Entry> {
    return isMember(folder) ? this.members(folder) : this.base.list(folder);
  }

  stat(path: string): Promise<FileEntry | undefined> {
    return isMember(path) ? this.member(path) : this.base.stat(path);
  }

  open(file: FileEntry): Promise<ByteSource> {
    return isMember(file.path) ? this.openMember(file) : this.base.open(file);
  }

  async write(path: string, source: string | { file: string }, options?: WriteOptions): Promise<void> {
    this.assertWritable(path);
    return this.base.write(path, source, options);
  }

  async remove(path: string): Promise<void> {
    this.assertWritable(path);
    return this.base.remove(path);
  }

  /** Opens an archive that a listing gave, and tells of the members that it cannot give. Throws where it can give none. */
  async remarksOn(file: FileEntry): Promise<Remark[]> {
    if (!file.archive) this.note(file.path, file);
    const archive = await this.archiveOf(file);
    return archive.kind === 'gzip' ? [] : (await archive.index()).remarks;
  }

  private note(path: string, archive: FileEntry): void {
    if (this.isRemote) this.seen.set(path, archive);
    if (this.seen.size > ARCHIVES_NOTED) this.seen.delete(this.seen.keys().next().value!);
  }

  private assertWritable(path: string): void {
    if (isMember(path))
      throw new InputError(
        `${this.uriOf(path)} lies in an archive, which is never changed`,
        'Write to a folder, or unpack the archive first.',
        'invalid-option',
      );
  }

  private async archiveOf(file: FileEntry): Promise<Archive> {
    if (nestingOf(file.path) >= LIMITS.archiveNesting)
      throw new InputError(
        `it lies deeper than the limit of ${LIMITS.archiveNesting} archives within each other`,
        'If you trust it, unpack the outer ones.',
        'over-limit',
      );
    return new (await import('./archive.ts')).Archive(this, file);
  }

  /** The archive that directly holds a path. `listed` is the outermost one as a listing gave it. */
  private async holderOf(path: string, listed?: FileEntry): Promise<[Archive | undefined, member: string]> {
    const { archive, member } = innermostOf(path)!;
    if (listed) this.note(outermostOf(path)!.archive, listed);
    const file = this.seen.get(archive) ?? (await this.stat(archive));
    if (file && !file.archive) this.note(archive, file);
    return [file && (await this.archiveOf(file)), member];
  }

  private entryOf(path: string, { file }: Archive, member?: Member): FileEntry {
    const archive = file.archive ?? file;
    const { size, modified } = member ?? file;
    const version = `${archive.size} ${archive.version ?? archive.modified}`;
    return {
      path,
      size,
      modified: modified || archive.modified,
      version,
      archive,
      ...(member?.alias && { alias: insideOf(file.path) + member.alias }),
      ...(!member && { isSizePacked: true }),
    };
  }

  private async member(path: string): Promise<FileEntry | undefined> {
    const [archive, name] = await this.holderOf(path);
    if (!archive) return undefined;
    if (archive.kind !== 'gzip') {
      const member = (await archive.index()).members.get(name);
      return member && this.entryOf(insideOf(archive.file.path) + member.name, archive, member);
    }
    if (path === soleMemberOf(archive.file.path)) return this.entryOf(path, archive);
    // The sidecars of a gzipped file are sought beside its member, and lie beside the file, gzipped or not.
    if (name === '' || name.includes('/')) return undefined;
    const beside = archive.file.path.slice(0, -nameOf(archive.file.path).length) + name;
    return (await this.stat(beside)) ?? this.stat(soleMemberOf(`${beside}.gz`));
  }

  private async *members(folder: string): AsyncGenerator<Entry> {
    const [archive, within] = await this.holderOf(folder);
    if (archive?.kind === 'gzip' && within === '') return yield this.entryOf(soleMemberOf(archive.file.path), archive);
    const index = archive?.kind === 'gzip' ? undefined : await archive?.index();
    const names = index?.folders.get(within);
    if (!names) throw new Missing(`${this.uriOf(folder)} does not exist`, 'Check the path.');
    for (const name of names) {
      const [path, member] = [folder + name.slice(within.length), index!.members.get(name)];
      yield member ? this.entryOf(path, archive!, member) : { path };
    }
  }

  private async *within(
    prefix: string,
    folder = prefix.slice(0, prefix.lastIndexOf('/') + 1),
  ): AsyncGenerator<FileEntry> {
    for await (const entry of this.members(folder)) {
      if (!entry.path.startsWith(prefix)) continue;
      if ('size' in entry) yield entry;
      else yield* this.within(prefix, entry.path);
    }
  }

  private async openMember(file: FileEntry): Promise<ByteSource> {
    const [archive, name] = await this.holderOf(file.path, file.archive);
    if (!archive) throw new Missing('its archive does not exist', 'Check the path.');
    if (archive.kind === 'gzip') return archive.gunzipped();
    const member = (await archive.index()).members.get(name);
    if (!member) throw new FileChanged();
    return archive.open(member);
  }
}
