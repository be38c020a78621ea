import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { InputError, warning, type Advice, type Problem } from '../../shared/problem.ts';
import type { ItemFile } from '../../shared/publish/place-item.ts';
import { isSidecar } from '../formats/sidecars.ts';
import { referencesOf } from '../formats/versions.ts';
import { asideName, type Manifest, type ManifestEntry } from '../incremental/manifest.ts';
import { limiter } from '../runtime/streams.ts';
import { filesOf, type Job } from '../sources/common/job.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { download, isFile, type Storage } from '../storage/common/storage.ts';
import { isSameFile } from '../storage/local/identity.ts';
import { openStorage } from '../storage/open.ts';
import type { Original, Originals } from './originals.ts';
import type { SourceFiles } from './source-files.ts';

/** Limits the copies under way, since each passes through the scratch folder. */
const copying = limiter(4);
/** The names of the files that a build generates, apart from Items. */
export const OWN_NAME =
  /(^|\/)(catalog\.json|collection\.json|collections\.ndjson|items\.(ndjson|parquet))$|\.(thumbnail\.png|metadata\.json)$/;

/** The folder beside a copied dataset that holds the last copies of files that the original has lost. */
const KEPT_FOLDER = 'kept';
const LAST_COPY: Advice = {
  code: 'last-copy',
  cause: 'no Item uses it now, but its original is gone, so this last copy is kept',
  fix: 'Move it somewhere safe, since --prune would delete it.',
};
const MAYBE_ORIGINAL: Advice = {
  code: 'last-copy',
  cause: 'no Item uses it now, but it may be the last copy of its original, or the original itself, so it is kept',
  fix: 'Move it somewhere safe.',
};

const TILES_LEFT_BEHIND: Advice = {
  code: 'incomplete-copy',
  cause: 'its copy names other files by relative paths, and those are not copied with it',
  fix: 'Add the cogify task to copy its pixels, or build without copy_assets.',
};

export class CopyFailed extends InputError {}

/** The storage of the job's file at `source`, or of the dataset that has `source` as a sidecar or within its folder. */
function storageOf(job: Job, source: string): Promise<Storage> {
  const owner = filesOf(job).find(
    ({ file }) => `${source}/`.startsWith(`${file.path}/`) || file.sidecars?.some((sidecar) => sidecar.path === source),
  );
  return openStorage(owner?.store ?? job.store);
}

/** Writes the files beside Items, and sees that the last copy of a file is neither deleted nor replaced. */
export class Copies {
  lastCopies = 0;
  /** The paths of the datasets that this build has copied: a folder's with a slash, and a file's up to its last dot. */
  private readonly datasets: DiskTable;

  constructor(
    private readonly manifest: Manifest,
    private readonly originals: Originals,
    private readonly sourceFiles: SourceFiles,
    private readonly setting: { scratch: string; prunes?: boolean; onProblem(problem: Problem): void },
  ) {
    this.datasets = new DiskTable(setting.scratch);
  }

  async write(job: Job, file: ItemFile, entries?: ManifestEntry[]): Promise<unknown> {
    if ('text' in file) return this.manifest.write(file.path, file.text, { entries });
    if ('copyOf' in file) this.datasets.set(file.isFolder ? `${file.path}/` : file.path.replace(/\.[^./]*$/, '.'));
    if ('copyOf' in file && file.isFolder) return this.writeFolder(job, `${file.copyOf}/`, `${file.path}/`);
    if (
      'copyOf' in file &&
      isSameFile((await storageOf(job, file.copyOf)).uriOf(file.copyOf), this.manifest.uriOf(file.path))
    )
      return this.manifest.disown(file.path);
    const draft = 'local' in file ? file.local : path.join(this.setting.scratch, randomUUID());
    return copying(async () => {
      try {
        if ('base64' in file) fs.writeFileSync(draft, file.base64, 'base64');
        const [{ uri, file: first }] = job.assets;
        const original =
          'copyOf' in file
            ? await this.fetch(job, file.copyOf, draft)
            : { uri, size: first.size, modified: first.modified };
        const isGenerated = !('copyOf' in file) && OWN_NAME.test(file.path);
        let isNoted = false;
        const beforeWriting = async (replaced?: string): Promise<void> => {
          if (replaced) await this.setAside(file, replaced, original);
          isNoted = !isGenerated;
          if (isNoted) this.originals.note(file.path, original);
        };
        await this.manifest.write(file.path, { file: draft }, { type: file.type, entries, isGenerated, beforeWriting });
        if (isNoted) await this.sourceFiles.noteCopy(file.path, original);
      } finally {
        fs.rmSync(draft, { force: true });
      }
    });
  }

  /** A warning for a copy that will not open, since the files that it names are not copied with it. */
  async check(job: Job, file: ItemFile): Promise<Problem[]> {
    const references = 'copyOf' in file && referencesOf(file.copyOf);
    const owner = references && filesOf(job).find((each) => each.file.path === file.copyOf);
    if (!owner || isSameFile(owner.uri, this.manifest.uriOf(file.path))) return [];
    const areLeftBehind = await references.areRelative(await storageOf(job, owner.file.path), owner.file);
    return areLeftBehind ? [warning(owner.uri, TILES_LEFT_BEHIND)] : [];
  }

  /** True, with a warning, for a file that no Item needs now, and that could not be made again or may not be ours. */
  async isLast(file: string, hash: string): Promise<boolean> {
    if (await this.sourceFiles.isGenerated(file)) return false;
    const original = this.originals.of(file);
    const hasMoved = !original && this.manifest.hasWrittenAlike(file, hash);
    if (!hasMoved && (await this.sourceFiles.mayBeOriginal(file))) return this.report(file, MAYBE_ORIGINAL);
    const isReplaceable = this.setting.prunes || !original || (await this.originals.exists(original));
    const dataset = !isReplaceable && this.datasetOf(file);
    if (!dataset) return !isReplaceable && this.report(file, LAST_COPY);
    // Left in place, an old sidecar or chunk would be read as a part of the new copy.
    const folder = path.posix.dirname(dataset);
    await this.keepAs(asideName(`${folder}/${KEPT_FOLDER}${file.slice(folder.length)}`, hash), file, LAST_COPY);
    return false;
  }

  close(): void {
    this.datasets.close();
  }

  /** The path prefix of the dataset, copied by this build, that has the file as a sidecar or within its folder. */
  private datasetOf(file: string): string | undefined {
    const starts = [...file.matchAll(isSidecar(file) ? /[./]/g : /\//g)].map(({ index }) => file.slice(0, index + 1));
    return starts.find((start) => this.datasets.get(start) !== undefined);
  }

  private async writeFolder(job: Job, source: string, target: string): Promise<void> {
    for await (const entry of (await storageOf(job, source)).list(source)) {
      const within = target + entry.path.slice(source.length);
      await (isFile(entry)
        ? this.write(job, { path: within, copyOf: entry.path })
        : this.writeFolder(job, entry.path, within));
    }
  }

  /**
   * Saves a last copy that is about to be replaced. When a source file is gone, another may take its Item's id, and so
   * the name of its copy.
   */
  private async setAside(next: ItemFile, hash: string, { uri }: Original): Promise<void> {
    const file = next.path;
    const original = this.originals.of(file);
    if (original && (original.uri === uri || (await this.originals.exists(original)))) return;
    const mayBeOriginal = 'copyOf' in next && (await this.sourceFiles.mayBeOriginal(file));
    if (!mayBeOriginal && (this.setting.prunes || !original)) return;
    await this.keepAs(asideName(file, hash), file, mayBeOriginal ? MAYBE_ORIGINAL : LAST_COPY);
  }

  private async keepAs(aside: string, file: string, advice: Advice): Promise<void> {
    const original = this.originals.of(file);
    const beforeWriting = async (): Promise<void> => original && this.originals.note(aside, original);
    await this.manifest.write(aside, { file: (await this.manifest.fetch(file))! }, { beforeWriting });
    this.report(aside, advice);
  }

  private report(file: string, advice: Advice): true {
    this.lastCopies++;
    this.setting.onProblem(warning(this.manifest.uriOf(file), advice));
    return true;
  }

  private async fetch(job: Job, source: string, draft: string): Promise<Original> {
    try {
      const storage = await storageOf(job, source);
      const entry = await storage.stat(source);
      if (!entry) throw new InputError('it does not exist', 'Check the source.', 'not-found');
      await download(storage, entry, draft);
      return { uri: storage.uriOf(source), size: entry.size, modified: entry.modified };
    } catch (error) {
      throw error instanceof InputError
        ? new CopyFailed(`${source} cannot be copied: ${error.message}`, error.fix, 'copy-failed')
        : error;
    }
  }
}
