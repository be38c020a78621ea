import fs from 'node:fs';
import path from 'node:path';
import { copyNameOf } from '../../shared/publish/place-item.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import { isMember, storedFileOf } from '../../shared/stac/archives.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import type { DataFile } from '../datasets/dataset.ts';
import type { Manifest } from '../incremental/manifest.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { isFile, type Storage } from '../storage/common/storage.ts';
import { identityOf, isSameFile, pathWithin, realPathOf } from '../storage/local/identity.ts';
import type { Workspace } from '../workspace/local-state.ts';
import type { Original, Originals } from './originals.ts';
import { Twins } from './twins.ts';

export interface SourceSetting {
  sources: Source[];
  /** True for a document, a table or a thumbnail, which is never a copy. */
  isGenerated(file: string): Promise<boolean>;
  /** Every file that this build reads, once the listing has ended. */
  inputs(): Promise<Iterable<string>>;
}

/** True when a copy of the original would have this name, which may start with an Item's id. */
const isNamedAfter = (file: string, { uri }: Original): boolean => file.endsWith(copyNameOf(uri));

/** True when the original's path ends with the last `count` parts of the file's, in any letter case. */
const endsAlike = (file: string, { uri }: Original, count = Infinity): boolean =>
  uri
    .replaceAll('\\', '/')
    .toLowerCase()
    .endsWith(`/${file.split('/').slice(-count).join('/')}`.toLowerCase());

async function firstFileIn(storage: Storage, folder: string): Promise<string | undefined> {
  for await (const entry of storage.list(folder)) {
    const found = isFile(entry) ? entry.path : await firstFileIn(storage, entry.path);
    if (found) return found;
  }
  return undefined;
}

/**
 * Tells the user's source files from a build's own, where a catalog and its sources share folders. The manifest alone
 * cannot: a link or a move can put a source file at a path that it lists, and state whose originals have no
 * modification time may list a file that was only found in place.
 */
export class SourceFiles {
  /** Real paths, each with its path in the catalog. A Collection's folder may be a link to somewhere else. */
  private readonly roots: [real: string, prefix: string][];
  private readonly realSources: string[];
  private readonly listed: DiskTable;
  private readonly identities: DiskTable;
  private readonly twins: Twins;
  private folder = { written: '', real: '' };
  private inputsKnown?: Promise<void>;

  constructor(
    private readonly manifest: Manifest,
    private readonly originals: Originals,
    private readonly workspace: Workspace,
    private readonly setting: SourceSetting,
  ) {
    const { uri, isRemote } = workspace.storage;
    const entries = !isRemote && fs.existsSync(uri) ? fs.readdirSync(uri, { withFileTypes: true }) : [];
    this.roots = [
      [isRemote ? workspace.storage.uriOf('') : realPathOf(uri), ''],
      ...entries
        .filter((entry) => entry.isSymbolicLink())
        .map(({ name }): [string, string] => [realPathOf(path.join(uri, name)), `${name}/`]),
    ];
    this.realSources = setting.sources.map((source) => (isUrl(source.uri) ? source.uri : realPathOf(source.uri)));
    this.listed = new DiskTable(workspace.scratch);
    this.identities = new DiskTable(workspace.scratch);
    this.twins = new Twins(workspace, setting.sources, (other) => this.writtenAt(other) !== undefined);
  }

  /**
   * A file's path with the links among its folders followed. A link to a single file is put there on purpose, and is an
   * input.
   */
  realOf(uri: string): string {
    if (isUrl(uri)) return uri;
    const written = uri.slice(0, uri.lastIndexOf(path.sep) + 1);
    if (written !== this.folder.written) this.folder = { written, real: path.join(realPathOf(written), path.sep) };
    return this.folder.real + uri.slice(written.length);
  }

  /** The path in the catalog at which this or an earlier build wrote the file. */
  writtenAt(uri: string): string | undefined {
    const real = this.realOf(uri);
    for (const [root, prefix] of this.roots) {
      const rest = pathWithin(root, real);
      if (rest && (this.manifest.isCurrent(prefix + rest) || this.manifest.wasWritten(prefix + rest)))
        return prefix + rest;
    }
    return undefined;
  }

  /** True for a listed file or dataset that a build wrote, by itself or in an archive, and that is therefore no input. */
  async isOutput(storage: Storage, { path: listed, isFolder }: DataFile): Promise<boolean> {
    const firstFile = isFolder && !isMember(listed) ? await firstFileIn(storage, `${listed}/`) : storedFileOf(listed);
    const file = firstFile && this.writtenAt(storage.uriOf(firstFile));
    if (!file) return false;
    this.listed.set(file);
    if (this.manifest.isCurrent(file) || !(await this.isOriginal(file))) return true;
    this.manifest.disown(file);
    return false;
  }

  isGenerated(file: string): Promise<boolean> {
    return this.setting.isGenerated(file);
  }

  /** True for a file of the manifest that must be neither replaced nor deleted, whatever it holds. */
  async isSource(file: string): Promise<boolean> {
    if (await this.setting.isGenerated(file)) return false;
    if (await this.isOriginal(file)) return true;
    await (this.inputsKnown ??= this.identifyInputs());
    return this.identities.get(identityOf(this.manifest.uriOf(file)) ?? '') !== undefined;
  }

  /** True where the state does not prove that a build created the file, and no source has its bytes too. */
  async mayBeOriginal(file: string): Promise<boolean> {
    const original = this.originals.of(file);
    if (original?.modified !== undefined) return false;
    const isSuspect = !original || this.liesInSource(file) || endsAlike(file, original);
    return isSuspect && !(await this.twins.has(file));
  }

  /**
   * A copy within a source may later be replaced by the user's own file, with the same bytes. Only the modification
   * time tells them apart.
   */
  async noteCopy(file: string, original: Original): Promise<void> {
    if (this.liesInSource(file))
      this.originals.note(file, { ...original, copied: (await this.workspace.storage.stat(file))?.modified });
  }

  close(): void {
    for (const part of [this.listed, this.identities, this.twins]) part.close();
  }

  private async isOriginal(file: string): Promise<boolean> {
    const original = this.originals.of(file);
    if (original && isSameFile(original.uri, this.manifest.uriOf(file))) return true;
    return original?.modified === undefined
      ? this.wasFoundInPlace(file, original)
      : this.hasBecomeSource(file, original);
  }

  /** True when a file that a build is known to have created has since become the user's. */
  private async hasBecomeSource(file: string, original: Original): Promise<boolean> {
    const { storage } = this.workspace;
    // The recipe has turned from the originals to a folder that holds their copies.
    if (!storage.isRemote && !this.isFromSource(original) && original.copied === undefined && this.liesInSource(file))
      return true;
    if (await this.originals.entryOf(original)) return false;
    const { size, modified } = (await storage.stat(file)) ?? {};
    const wasMovedHere = size === original.size && modified === original.modified;
    if (wasMovedHere || !this.liesInSource(file)) return wasMovedHere;
    // Somebody has rewritten the copy since, unless the whole folder was copied, and the original with it.
    const isRewritten = isNamedAfter(file, original) && original.copied !== undefined && original.copied !== modified;
    return isRewritten ? !(await this.twins.has(file)) : (await this.manifest.ownershipOf(file)) === 'edited';
  }

  /** True when a file that an earlier release listed as a copy must be taken for an original. */
  private async wasFoundInPlace(file: string, original: Original | undefined): Promise<boolean> {
    if (!this.liesInSource(file) || (await this.setting.isGenerated(file))) return false;
    if (original && !isNamedAfter(file, original)) return false;
    const isElsewhere =
      original &&
      this.isFromSource(original) &&
      (!endsAlike(file, original, 2) || (await this.originals.entryOf(original)));
    return !isElsewhere && !(await this.twins.has(file));
  }

  private isFromSource(original: Original): boolean {
    return this.setting.sources.some(
      ({ uri }) => pathWithin(storedFileOf(uri), storedFileOf(original.uri)) !== undefined,
    );
  }

  private liesInSource(file: string): boolean {
    const real = this.realOf(this.manifest.uriOf(file));
    return this.listed.get(file) !== undefined || this.realSources.some((root) => pathWithin(root, real) !== undefined);
  }

  private async identifyInputs(): Promise<void> {
    for (const uri of await this.setting.inputs()) {
      const identity = identityOf(storedFileOf(uri));
      if (identity) this.identities.set(identity);
    }
  }
}
