import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { warning, type Problem, type Advice } from '../../shared/problem.ts';
import { copyNameOf } from '../../shared/publish/place-item.ts';
import { decodePath, isRelative } from '../../shared/stac/hrefs.ts';
import { fingerprint, SetHash } from '../runtime/hash.ts';
import { inStep } from '../runtime/streams.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { hashOf } from '../storage/common/content-hash.ts';
import { download, readWhole, type Storage } from '../storage/common/storage.ts';
import { openLocalFile } from '../storage/local/local.ts';
import { outputKey } from './keys.ts';
import { ForeignFile, PathTaken } from './manifest-errors.ts';
import { ManifestRecord } from './manifest-record.ts';

/** Stands in the manifest in place of the hash of a file that holds somebody's edits. */
const EDITED = 'edited';
/**
 * Stands in place of the hash of something that was found at a path, and is not ours. No build takes over such an
 * entry.
 */
const FOUND = 'found';

/** Who owns a file in the destination. */
export type Ownership = 'absent' | 'ours' | 'edited' | 'foreign';

/** A file as a build left it. The version, where known, shows that the file is unchanged without reading it. */
export type ManifestEntry = [file: string, hash: string, version?: string];

interface Writing {
  /** A list to which the file's manifest entry is added. */
  entries?: ManifestEntry[];
  /** The file's media type, where its name does not tell all of it. */
  type?: string;
  /**
   * True for a file that only a build would make, as text always is. Such a file found in place with the same bytes
   * then becomes ours. Any other file that is found that way may be somebody's original, and is used but never changed.
   */
  isGenerated?: boolean;
  /** Called once the file is sure to be ours, with the hash of anything that is about to be replaced. */
  beforeWriting?(replaced?: string): Promise<void>;
}

interface Finishing {
  isSpared?(file: string, hash: string): Promise<boolean>;
  onDeleted?(file: string): void;
}

/** A name beside a file's own, for keeping the contents that have this hash. */
export const asideName = (file: string, hash: string): string =>
  file.replace(/(\.[^./]*)?$/, `.${Buffer.from(hash, 'base64url').toString('hex', 0, 4)}$1`);

const SUPERSEDED: Advice = {
  code: 'edited-file',
  cause: 'it holds edits from before the collection was renamed, and the edits made since have taken its place',
  fix: 'Take from it what you still need, and move it out of the catalog.',
};

const contentKey = (file: string, hash: string): string => `${hash} ${copyNameOf(file)}`;

/**
 * The files that builds have created in a destination, and the only code that replaces or deletes one. Each file's path
 * and hash are recorded before it is written. A file is changed only while it matches its entry and `isSource` does not
 * claim it.
 */
export class Manifest {
  /** The versions of the files that this build has written or adopted. A file that was kept for another reason is missing. */
  readonly versions = new SetHash();
  private readonly record: ManifestRecord;
  /** For each path, a part of the hash of the bytes that this build means for it. */
  private readonly claims: DiskTable;
  /** The hashes and names of the files that this build has copied in. */
  private readonly contents: DiskTable;
  private isClosed = false;

  constructor(
    private readonly storage: Storage,
    file: string,
    private readonly scratch: string,
    private readonly isSource: (file: string) => Promise<boolean> = async () => false,
  ) {
    this.record = new ManifestRecord(file, scratch);
    this.claims = new DiskTable(scratch);
    this.contents = new DiskTable(scratch);
  }

  get hasEarlier(): boolean {
    return this.record.hasEarlier;
  }

  /** True for a file that an earlier build wrote, whatever has become of it. */
  wasWritten(file: string): boolean {
    return this.record.wasWritten(file);
  }

  /** Takes a file out of the manifest, and leaves it where it is. */
  disown(file: string): void {
    if (!this.isClosed) this.record.disown(file);
  }

  /** True when `text` is what a build last made for the file, whatever the file holds today. */
  wasMadeAs(file: string, text: string): boolean {
    return this.record.wasWrittenAs(file, fingerprint(text));
  }

  /** True for a file that this build has written or kept. */
  isCurrent(file: string): boolean {
    return this.record.isCurrent(file);
  }

  async ownershipOf(file: string): Promise<Ownership> {
    const hash = await this.hashAt(file);
    if (hash === FOUND) return 'foreign';
    return !hash
      ? 'absent'
      : this.record.wasWrittenAs(file, hash)
        ? 'ours'
        : this.wasWritten(file)
          ? 'edited'
          : 'foreign';
  }

  async assertWritable(file: string): Promise<void> {
    const ownership = await this.ownershipOf(file);
    if (ownership === 'edited' || ownership === 'foreign')
      throw new ForeignFile(this.uriOf(file), ownership === 'edited');
  }

  uriOf(file: string): string {
    return this.storage.uriOf(file);
  }

  async read(file: string): Promise<Uint8Array | undefined> {
    const entry = await this.storage.stat(file);
    return entry && readWhole(this.storage, entry);
  }

  /** Copies a file to the scratch folder, and returns its path there. */
  async fetch(file: string): Promise<string | undefined> {
    const entry = await this.storage.stat(file);
    const copy = path.join(this.scratch, randomUUID());
    if (entry) await download(this.storage, entry, copy);
    return entry && copy;
  }

  /** Writes a file. Returns false when the file already held exactly these contents. */
  async write(
    file: string,
    source: string | { file: string },
    { type, entries, isGenerated = typeof source === 'string', beforeWriting }: Writing = {},
  ): Promise<boolean> {
    const hash = typeof source === 'string' ? fingerprint(source) : await hashOf(openLocalFile(source.file));
    const existing = await this.hashAt(file);
    if (existing && !isGenerated && this.wasWritten(file) && (await this.isSource(file))) this.disown(file);
    // A write still under way when the build stopped could no longer be recorded.
    if (this.isClosed) return false;
    if (!this.claim(file, hash)) throw new PathTaken(this.uriOf(file));
    if (existing === hash && !isGenerated && !this.record.wasWrittenAs(file, hash) && !this.isCurrent(file)) {
      this.versions.add(outputKey(file, FOUND));
      entries?.push([file, FOUND]);
      return false;
    }
    if (existing && existing !== hash && !this.record.wasWrittenAs(file, existing)) {
      if (this.wasWritten(file)) this.recordEdited(file);
      throw new ForeignFile(this.uriOf(file), this.wasWritten(file), this.record.wasWrittenAs(file, hash));
    }
    if (beforeWriting) await beforeWriting(existing === hash ? undefined : existing);
    if (this.isClosed) return false;
    this.record.add(file, hash);
    if (typeof source !== 'string') this.contents.set(contentKey(file, hash));
    if (existing !== hash) {
      // One write of the manifest then serves all the files that are on their way.
      await inStep();
      if (this.isClosed) return false;
      this.record.flush();
      await this.storage.write(file, source, { headers: type ? { ContentType: type } : undefined });
    }
    const version = this.storage.versionOf({ path: file });
    this.versions.add(outputKey(file, version));
    entries?.push([file, hash, version]);
    return existing !== hash;
  }

  /**
   * The entries with their files' current versions: the same array if no version has changed. Undefined if a file's
   * contents have.
   */
  async confirm(entries: ManifestEntry[]): Promise<ManifestEntry[] | undefined> {
    let confirmed = entries;
    for (const [i, [file, hash, version]] of entries.entries()) {
      if (hash === FOUND) return undefined;
      const today = this.storage.versionOf(
        (this.storage.isRemote && (await this.storage.stat(file))) || { path: file },
      );
      if (today && today === version) continue;
      if ((await this.hashAt(file)) !== hash) return undefined;
      confirmed = confirmed.with(i, [file, hash, today]);
    }
    return confirmed;
  }

  /**
   * Takes confirmed files into this build, as if it had written them. Throws if this build has given one of the paths
   * to another file.
   */
  adopt(entries: ManifestEntry[]): void {
    if (this.isClosed) return;
    for (const [file, hash] of entries) if (!this.claim(file, hash)) throw new PathTaken(this.uriOf(file));
    for (const [file, hash, version] of entries) {
      this.versions.add(outputKey(file, version));
      this.record.add(file, hash);
      if (!file.endsWith('.json')) this.contents.set(contentKey(file, hash));
    }
  }

  /** Replaces an edited file. While the text holds any of the edits, the file is never deleted. */
  async replaceEdited(file: string, text: string, holdsEdits: boolean): Promise<void> {
    this.record.add(file, holdsEdits ? EDITED : fingerprint(text));
    if ((await this.hashAt(file)) !== fingerprint(text)) await this.storage.write(file, text);
  }

  /**
   * Writes a document that holds edits made elsewhere. `made` is what the build would have written in its place. An
   * edited file that was left there earlier is saved under another name.
   */
  async writeEdited(
    file: string,
    text: string,
    made: string | undefined,
    onProblem: (problem: Problem) => void,
  ): Promise<void> {
    if ((await this.ownershipOf(file)) !== 'edited') await this.assertWritable(file);
    else {
      const aside = asideName(file, (await this.hashAt(file))!);
      await this.storage.write(aside, { file: (await this.fetch(file))! });
      onProblem(warning(this.uriOf(aside), SUPERSEDED));
    }
    this.record.add(file, made ? fingerprint(made) : EDITED);
    this.record.flush();
    await this.storage.write(file, text);
  }

  /** Keeps a file of an earlier build in this one, edited or not. */
  async keep(file: string): Promise<void> {
    const hash = this.wasWritten(file) && !this.isCurrent(file) && (await this.hashAt(file));
    if (!hash || this.isClosed) return;
    if (this.record.wasWrittenAs(file, hash)) this.record.add(file, hash);
    else this.recordEdited(file);
  }

  /** Where an earlier build put a file of this name within a top folder. */
  earlierPath(folder: string, name: string): string | undefined {
    return this.record.earlierPath(folder, name);
  }

  /** The file of this or an earlier build that an href in the document at `from` leads to. */
  targetOf(from: string, href: string): string | undefined {
    const candidates = [...new Set([href, decodePath(href)])].flatMap((each) =>
      isRelative(each)
        ? [path.posix.join(path.posix.dirname(from), each)]
        : // The catalog may have been published at another address, which is not known.
          each.split('/').map((_, i, parts) => parts.slice(i).join('/')),
    );
    const isWhole = (file: string): boolean => isRelative(href) || file.includes('/');
    return candidates.find((file) => isWhole(file) && (this.isCurrent(file) || this.wasWritten(file)));
  }

  /** The files that earlier builds wrote, and that this one has so far neither written nor kept. */
  leftovers(): Iterable<string> {
    return this.record.leftovers();
  }

  /** True when this build has written the same bytes under the same name elsewhere. */
  hasWrittenAlike(file: string, hash: string): boolean {
    return this.contents.get(contentKey(file, hash)) !== undefined;
  }

  /**
   * Deletes the leftovers that nobody has edited, except source files and spared files. Returns how many were deleted.
   */
  async finish({ isSpared, onDeleted }: Finishing = {}): Promise<number> {
    let removed = 0;
    for (const file of this.leftovers()) {
      if (await this.isSource(file)) continue;
      const hash = await this.hashAt(file);
      if (!hash || !this.record.wasWrittenAs(file, hash)) continue;
      if (await isSpared?.(file, hash)) this.record.add(file, hash);
      else {
        await this.storage.remove(file);
        onDeleted?.(file);
        removed++;
      }
    }
    this.record.commit();
    return removed;
  }

  /** Ends the build without deleting anything. */
  finishBeside(): void {
    this.record.addEarlier();
    this.record.commit();
  }

  close(): void {
    this.isClosed = true;
    for (const part of [this.record, this.claims, this.contents]) part.close();
  }

  /** Claims a path for the bytes with this hash. False when this build has already claimed the path for other bytes. */
  private claim(file: string, hash: string): boolean {
    const mark = Buffer.from(hash, 'base64url').readUIntBE(0, 5);
    const known = this.claims.get(file);
    return known === undefined ? this.claims.set(file, mark) : known === mark;
  }

  /** The hash of what was last written stays, to tell later whether the build has anything new for the file. */
  private recordEdited(file: string): void {
    this.record.add(file, this.record.lastHashOf(file) ?? EDITED);
  }

  private async hashAt(file: string): Promise<string | undefined> {
    const entry = await this.storage.stat(file);
    // A link whose drive is not connected, or a folder, is somebody's too.
    if (!entry && this.storage.isTaken?.(file)) return FOUND;
    return entry && hashOf(await this.storage.open(entry));
  }
}
