import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { InputError, warning, type Problem } from '../../shared/problem.ts';
import type { ItemFile } from '../../shared/publish/place-item.ts';
import { limiter } from '../runtime/streams.ts';
import { filesOf, type Job } from '../sources/common/job.ts';
import { download, isFile, type Storage } from '../storage/common/storage.ts';
import { openStorage } from '../storage/open.ts';
import type { Output, Receipt } from '../workspace/output.ts';
import type { Original, Originals } from './originals.ts';

/** Each copy passes through the scratch folder. */
const copying = limiter(4);
/** What a build makes of its own, Items apart. */
const OWN_NAME =
  /(^|\/)(catalog\.json|collection\.json|collections\.ndjson|items\.(ndjson|parquet))$|\.(thumbnail\.png|metadata\.json)$/;

export class CopyFailed extends InputError {}

/** That of the file, or of the one whose sidecar or member it is. */
function storageOf(job: Job, source: string): Promise<Storage> {
  const owner = filesOf(job).find(
    ({ file }) => `${source}/`.startsWith(`${file.path}/`) || file.sidecars?.some((sidecar) => sidecar.path === source),
  );
  return openStorage(owner?.store ?? job.store);
}

/** Writes the files beside Items, and sees that none that is the last of its kind is deleted or replaced. */
export class Copies {
  lastCopies = 0;

  constructor(
    private readonly output: Output,
    private readonly originals: Originals,
    private readonly setting: { scratch: string; prunes?: boolean; onProblem(problem: Problem): void },
  ) {}

  async write(job: Job, file: ItemFile, receipts?: Receipt[]): Promise<unknown> {
    if ('text' in file) return this.output.write(file.path, file.text, { receipts });
    if ('copyOf' in file && file.isFolder) return this.writeFolder(job, `${file.copyOf}/`, `${file.path}/`);
    const draft = 'local' in file ? file.local : path.join(this.setting.scratch, randomUUID());
    return copying(async () => {
      try {
        if ('base64' in file) fs.writeFileSync(draft, file.base64, 'base64');
        const [{ uri, file: first }] = job.assets;
        const original = 'copyOf' in file ? await this.fetch(job, file.copyOf, draft) : { uri, size: first.size };
        const beforeReplacing = (hash: string): Promise<void> => this.setAside(file.path, hash, original);
        await this.output.write(file.path, { file: draft }, { type: file.type, receipts, beforeReplacing });
        if ('copyOf' in file || !OWN_NAME.test(file.path)) this.originals.note(file.path, original);
      } finally {
        fs.rmSync(draft, { force: true });
      }
    });
  }

  /** True, with a warning, for a file that no Item needs now and that could not be made again. */
  async isLast(file: string, hash: string, isItem: () => Promise<boolean>): Promise<boolean> {
    if (this.setting.prunes) return false;
    const original = this.originals.of(file);
    const isReplaceable = original
      ? await this.originals.exists(original)
      : OWN_NAME.test(file) || this.output.hasWrittenAlike(file, hash) || (await isItem());
    if (!isReplaceable) this.report(file, original);
    return !isReplaceable;
  }

  private async writeFolder(job: Job, source: string, target: string): Promise<void> {
    for await (const entry of (await storageOf(job, source)).list(source)) {
      const within = target + entry.path.slice(source.length);
      await (isFile(entry)
        ? this.write(job, { path: within, copyOf: entry.path })
        : this.writeFolder(job, entry.path, within));
    }
  }

  /** When a file is gone, another may take its Item's id, and with that the name of its copy. */
  private async setAside(file: string, hash: string, next: Original): Promise<void> {
    const original = this.originals.of(file);
    if (this.setting.prunes || !original || original.uri === next.uri || (await this.originals.exists(original)))
      return;
    const aside = file.replace(/(\.[^./]*)?$/, `.${Buffer.from(hash, 'base64url').toString('hex', 0, 4)}$1`);
    await this.output.write(aside, { file: (await this.output.fetch(file))! });
    this.originals.note(aside, original);
    this.report(aside, original);
  }

  private report(file: string, original: Original | undefined): void {
    this.lastCopies++;
    this.setting.onProblem(
      warning(this.output.uriOf(file), {
        cause: `no Item uses it now, but ${original ? 'its original is gone, so this last copy' : 'it may be the last copy of its original, so it'} is kept`,
        fix: 'Move it somewhere safe, or delete it with --prune.',
      }),
    );
  }

  private async fetch(job: Job, source: string, draft: string): Promise<Original> {
    try {
      const storage = await storageOf(job, source);
      const entry = await storage.stat(source);
      if (!entry) throw new InputError('it does not exist', 'Check the source.');
      await download(storage, entry, draft);
      return { uri: storage.uriOf(source), size: entry.size };
    } catch (error) {
      throw error instanceof InputError
        ? new CopyFailed(`${source} cannot be copied: ${error.message}`, error.fix)
        : error;
    }
  }
}
