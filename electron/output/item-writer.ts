import { failure, InputError, warning, type Problem, type Advice } from '../../shared/problem.ts';
import type { ItemFile } from '../../shared/publish/place-item.ts';
import { assetsOf } from '../../shared/stac/document.ts';
import type { ItemSummary, JobResult } from '../incremental/cache.ts';
import { inputsOf, type ItemIndex, type SourcePath } from '../incremental/item-index.ts';
import { ForeignFile, PathTaken } from '../incremental/manifest-errors.ts';
import type { Manifest, ManifestEntry } from '../incremental/manifest.ts';
import type { Job, ReadJob } from '../sources/common/job.ts';
import { CopyFailed, type Copies } from './copies.ts';
import type { EarlierItem, EarlierItems } from './earlier-items.ts';
import type { KeptItems } from './kept-items.ts';

export type BuiltItem = ItemSummary & { id: string; text: string; files: ItemFile[] };

const KEPT: Advice = {
  code: 'item-kept',
  cause: 'its Item from the last build is kept',
  fix: 'Mend the file, or filter it out to drop the Item.',
};
const EDITED: Advice = {
  code: 'edited-file',
  cause: 'it has been edited by hand, and is kept as it is',
  fix: 'Move it out of the catalog to have it made again from its files.',
};

const OLD_LAYOUT: Advice = {
  code: 'edited-file',
  cause: 'it has been edited by hand, so it stays where it is, and does not follow the new layout',
  fix: 'Move it away to have it made in the new layout, and make your edits there.',
};

const secondItem = (id: string): InputError =>
  new InputError(`its tasks or its edit would make a second Item with the id ${id}`, 'Give each its own id.', {
    code: 'duplicate-id',
    item: id,
  });

const reportOf = (source: string, error: Error): Problem =>
  error instanceof ForeignFile && error.isUpToDate ? warning(error.uri, EDITED) : failure(source, error);

/** Writes Items and the files beside them. */
export class ItemWriter {
  written = 0;
  /** True once an earlier Item has been dropped for being in a wrong place. */
  hasDropped = false;

  constructor(
    private readonly manifest: Manifest,
    private readonly copies: Copies,
    private readonly earlier: EarlierItems,
    private readonly kept: KeptItems,
    private readonly index: ItemIndex,
  ) {}

  /**
   * Takes a job's Items of the last build, whose files are confirmed, into this build. Throws if another job has their
   * ids or paths.
   */
  adopt(collection: string, job: Job, { items, entries }: JobResult): void {
    const inputs = inputsOf(job);
    for (const { id } of items) if (!this.index.claim(collection, id, inputs)) throw secondItem(id);
    this.manifest.adopt(entries);
    for (const { id, place } of items) {
      this.index.add({ collection, id, file: place?.path, inputs });
      if (!place) this.written++;
    }
  }

  /**
   * Returns the Items that now stand for the job. Problems are added to the outcome, and written files to `entries`.
   */
  async write(
    collection: string,
    { job, outcome }: { job: Job; outcome: ReadJob & { items?: BuiltItem[] } },
    entries?: ManifestEntry[],
  ): Promise<ItemSummary[]> {
    const { items, problems, isMisplaced } = outcome;
    // A file that cannot be read today must not take its Item, or its asset, out of a published catalog.
    const unread = job.assets.filter(
      ({ uri, traced, isPlain }, i) =>
        !traced &&
        !isPlain &&
        !outcome.fresh[i] &&
        problems.some(({ severity, file }) => severity === 'error' && file === uri),
    );
    const before = (!items || unread.length > 0) && (await this.earlier.find(collection, job.id, inputsOf(job)));
    const wouldLose = (item: EarlierItem): boolean =>
      !items || assetsOf(item.document).some(([key]) => unread.some((asset) => asset.key === key));
    if (before && (before.isEdited || !isMisplaced) && wouldLose(before)) {
      problems.push(warning((unread[0] ?? job.assets[0]).uri, KEPT));
      return [await this.kept.keep(before, collection, { inputs: inputsOf(job) })];
    }
    if (before && isMisplaced) this.hasDropped = true;
    const summaries: (ItemSummary | undefined)[] = [];
    for (const item of items ?? []) summaries.push(await this.writeOne(collection, job, item, problems, entries));
    return summaries.filter((summary) => summary !== undefined);
  }

  private async writeOne(
    collection: string,
    job: Job,
    item: BuiltItem,
    problems: Problem[],
    entries?: ManifestEntry[],
  ): Promise<ItemSummary | undefined> {
    const [{ uri }] = job.assets;
    const inputs = inputsOf(job);
    // Listed files never share an id, but the Items of tasks may.
    if (!this.index.claim(collection, item.id, inputs)) return void problems.push(failure(uri, secondItem(item.id)));
    const listed = (): ItemSummary => (
      this.index.add({ collection, id: item.id, file: item.place?.path, inputs }),
      item
    );
    try {
      const edited = await this.editedElsewhere(collection, item, inputs);
      // A new layout must not leave an edited Item behind, and link to one without the edits.
      if (item.place && edited?.collection === collection) {
        problems.push({ severity: 'error', file: this.manifest.uriOf(edited.file!), ...OLD_LAYOUT });
        return await this.kept.keep(edited, collection, { inputs });
      }
      for (const file of item.files)
        await this.copies.write(job, file, entries).catch((error: unknown) => {
          if (!(error instanceof ForeignFile && error.wasOurs)) throw error;
          problems.push(reportOf(uri, error));
        });
      for (const file of item.files) problems.push(...(await this.copies.check(job, file)));
      if (edited) {
        const isUpToDate = this.manifest.wasMadeAs(
          edited.file!,
          this.kept.textUnder(edited.collection, collection, item.text),
        );
        const summary = await this.kept.keep(
          edited,
          collection,
          { inputs },
          { ...item, text: isUpToDate ? item.text : undefined },
        );
        problems.push(
          reportOf(uri, new ForeignFile(this.manifest.uriOf(summary.place?.path ?? edited.file!), true, isUpToDate)),
        );
        return summary;
      }
      if (!item.place || (await this.manifest.write(item.place.path, item.text, { entries }))) this.written++;
      return listed();
    } catch (error) {
      if (!(error instanceof ForeignFile || error instanceof CopyFailed || error instanceof PathTaken)) throw error;
      problems.push(reportOf(uri, error));
      const before = await this.earlier.find(collection, item.id, inputs);
      // An edit that has broken the Item's JSON is still no reason to unlink it.
      const isBroken = item.place && !before?.file && this.manifest.isCurrent(item.place.path);
      return isBroken ? listed() : before && this.kept.keep(before, collection, { inputs });
    }
  }

  /** The Item's edited file, where this build would write the Item to another file, or only to a table. */
  private async editedElsewhere(
    collection: string,
    { id, place }: BuiltItem,
    inputs: SourcePath[],
  ): Promise<EarlierItem | undefined> {
    const { manifest, index } = this;
    if (!manifest.hasEarlier || (!index.hasTree && !place)) return undefined;
    if (place && manifest.wasWritten(place.path) && index.formerCollections.length === 0) return undefined;
    const before = await this.earlier.inTree(collection, id, inputs);
    if (before?.file === place?.path) return undefined;
    return before?.isEdited ? before : undefined;
  }
}
