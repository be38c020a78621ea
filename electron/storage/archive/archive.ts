import { archiveKindOf, type ArchiveKind } from '../../../shared/stac/archives.ts';
import { fingerprint } from '../../runtime/hash.ts';
import { comparePaths, type ByteSource, type FileEntry, type Storage } from '../common/storage.ts';
import type { Contents, Member, Remark } from './contents.ts';
import { gunzip, rangeOf, type Sink } from './inflate.ts';
import { remembered } from './remembered.ts';
import { assertFitsScratch, tendScratch, unpackedOnce } from './scratch.ts';
import { trueCauseOf } from './signature.ts';

/** A compressed member up to this size is unpacked in memory, which is quicker than a scratch file. */
const MEMORY_BYTES = 2 << 20;
/** So many of a larger member's first bytes are unpacked alone, which is all that reading a header takes. */
const HEAD_BYTES = 256 << 10;
const INDEXES_KEPT = 32;

/** An archive's members by name and by alias, and the sorted names within each of its folders. A folder's name ends with a slash. */
export interface Index {
  members: Map<string, Member>;
  folders: Map<string, string[]>;
  remarks: Remark[];
}

const indexes = new Map<string, Promise<Index>>();

function indexOf({ members, remarks }: Contents): Index {
  const folders = new Map<string, string[]>([['', []]]);
  const enter = (name: string): void => {
    const folder = name.slice(0, name.lastIndexOf('/', name.length - 2) + 1);
    if (!folders.has(folder)) {
      folders.set(folder, []);
      enter(folder);
    }
    folders.get(folder)!.push(name);
  };
  for (const { name } of members) enter(name);
  for (const names of folders.values()) names.sort(comparePaths);
  const byName = new Map<string, Member>();
  for (const member of members) if (member.alias) byName.set(member.alias, member);
  for (const member of members) byName.set(member.name, member);
  return { members: byName, folders, remarks };
}

/** One version of one archive. Making this costs nothing, and reads nothing. */
export class Archive {
  readonly kind: ArchiveKind;
  private readonly key: string;

  /** `storage` opens `file`, which may itself be a member. */
  constructor(
    private readonly storage: Storage,
    readonly file: FileEntry,
  ) {
    this.kind = archiveKindOf(file.path)!;
    this.key = fingerprint(`${storage.uriOf(file.path)}\n${file.size} ${storage.versionOf(file)}`);
    tendScratch();
  }

  /** Not for a gzipped file, whose one member is known by name. */
  index(): Promise<Index> {
    const { key } = this;
    const index = indexes.get(key) ?? this.contents().then(indexOf);
    indexes.delete(key);
    indexes.set(key, index);
    index.catch(() => indexes.delete(key));
    if (indexes.size > INDEXES_KEPT) indexes.delete(indexes.keys().next().value!);
    return index;
  }

  /** The bytes that a gzipped file or a tar.gz holds. */
  gunzipped(): Promise<ByteSource> {
    return unpackedOnce(this.key, (sink) => this.reading((source) => gunzip(source, sink)));
  }

  async open(member: Member): Promise<ByteSource> {
    if (member.packing) return this.inflated(member);
    const source = await (this.kind === 'tar.gz' ? this.gunzipped() : this.storage.open(this.file));
    if (this.kind !== 'zip') return rangeOf(source, member.offset, member.size);
    return (await import('./zip.ts')).openStored(source, member).catch((error: unknown) => {
      source.close();
      throw error;
    });
  }

  private contents(): Promise<Contents> {
    const read = async (): Promise<Contents> => {
      if (this.kind === 'zip') return this.reading((await import('./zip.ts')).contentsOfZip);
      const { contentsOfTar } = await import('./tar.ts');
      if (this.kind === 'tar') return this.reading(contentsOfTar);
      const tar = await this.gunzipped();
      return contentsOfTar(tar).finally(() => tar.close());
    };
    // A web server may state no version and no time, and then nothing tells that a file is still the same.
    const outermost = this.file.archive ?? this.file;
    const isCostly = this.kind === 'tar.gz' || this.storage.isRemote || outermost !== this.file;
    return isCostly && (outermost.version ?? outermost.modified) ? remembered(this.key, read) : read();
  }

  private async reading<T>(read: (source: ByteSource) => Promise<T>): Promise<T> {
    const source = await this.storage.open(this.file);
    try {
      return await read(source);
    } catch (error) {
      throw await trueCauseOf(error, source, this.kind);
    } finally {
      source.close();
    }
  }

  /** A compressed member of a zip, which is unpacked only when, and as far as, it is read. */
  private async inflated(member: Member): Promise<ByteSource> {
    const { headOfMember, unpackMember } = await import('./zip.ts');
    const unpack = (sink: Sink): Promise<void> => this.reading((source) => unpackMember(source, member, sink));
    const inMemory = async (): Promise<Uint8Array> => {
      const chunks: Uint8Array[] = [];
      await unpack((chunk) => chunks.push(chunk));
      return Buffer.concat(chunks);
    };
    const onDisk = async (): Promise<ByteSource> => {
      assertFitsScratch(member.size);
      return unpackedOnce(`${this.key}-${member.offset}`, unpack);
    };
    const isSmall = member.size <= MEMORY_BYTES;
    let head: Promise<Uint8Array> | undefined;
    let whole: Promise<ByteSource> | undefined;
    return {
      size: member.size,
      read: async (offset, length) => {
        if (isSmall || (!whole && offset + length <= HEAD_BYTES)) {
          const start = await (head ??= isSmall
            ? inMemory()
            : this.reading((source) => headOfMember(source, member, HEAD_BYTES)));
          // A reader may change the bytes that it is given.
          if (isSmall || offset + length <= start.length) return Buffer.from(start.subarray(offset, offset + length));
        }
        return (await (whole ??= onDisk())).read(offset, length);
      },
      close: () =>
        void whole?.then(
          (source) => source.close(),
          () => undefined,
        ),
    };
  }
}
