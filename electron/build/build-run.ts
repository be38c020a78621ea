import fs from 'node:fs';
import path from 'node:path';
import type { BuildSummary } from '../../shared/api/messages.ts';
import { InputError, WouldRemove, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe, Recipe } from '../../shared/recipe/schema.ts';
import { CATALOG_PATH } from '../../shared/stac/layout.ts';
import { Cache } from '../incremental/cache.ts';
import { JobList, type ListedJob, type CollectionJob } from '../incremental/job-list.ts';
import type { TaskKeys } from '../incremental/keys.ts';
import { Plan, type PlanSetting } from '../incremental/plan.ts';
import type { UpToDateCheck } from '../incremental/up-to-date.ts';
import { CatalogWriter } from '../output/catalog-writer.ts';
import type { Shortfall } from '../output/unmade-items.ts';
import type { ListSetting } from '../sources/common/listing.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { rowCutter } from '../sources/table/kept-cells.ts';
import { Appender } from '../spill/lines.ts';
import { rename } from '../storage/local/disk.ts';
import type { Workspace } from '../workspace/local-state.ts';
import { FAILURES_FILE, PLAN_FILE, STATE_FOLDER } from '../workspace/state-files.ts';
import type { BuildSetting } from './build-setting.ts';
import { nothingFound, withLiveSources } from './check-sources.ts';
import { jobsToRetry } from './failed-jobs.ts';
import { ItemMaker } from './make-items.ts';
import { refusedIdsOf } from './refused-ids.ts';
import { Remarks } from './remarks.ts';
import { Tally } from './tally.ts';

/** One run of the pipeline: list, chunk, make Items, write. */
export class BuildRun {
  private readonly summary: BuildSummary = { items: 0, written: 0, cached: 0, removed: 0, errors: 0, warnings: 0 };
  private readonly stop = new AbortController();
  private readonly signal: AbortSignal;
  private readonly tally: Tally;
  private readonly catalog: CatalogWriter;
  private readonly cache: Cache;
  private readonly plan: Plan;
  private readonly failures: Appender;
  private readonly retried?: AsyncGenerator<CollectionJob>;
  /** Why each collection may lack Items, by collection id. */
  private readonly shortfalls: Map<string, Shortfall>;
  private readonly remarks = new Remarks();
  private jobList?: JobList;
  private hasListingErrors = false;
  private isRepeatable = true;

  constructor(
    private readonly recipe: Recipe,
    private readonly workspace: Workspace,
    private readonly setting: BuildSetting,
    private readonly upToDate: UpToDateCheck,
    taskKeys: TaskKeys,
  ) {
    const { state } = workspace;
    this.signal = AbortSignal.any([
      this.stop.signal,
      ...[setting.signal, workspace.lost].filter((each) => each !== undefined),
    ]);
    this.shortfalls = new Map(recipe.collections.map(({ id }) => [id, { gaps: [], unreadArchives: new Set() }]));
    if (setting.retriesFailed)
      this.retried = jobsToRetry(recipe, workspace, (id, uri) => this.shortfalls.get(id)?.gaps.push(uri));
    upToDate.forget();
    fs.rmSync(path.join(state, PLAN_FILE), { force: true });
    this.tally = new Tally(setting.onProgress);
    this.cache = new Cache(workspace, setting.cache);
    this.catalog = new CatalogWriter(recipe, workspace, {
      cache: this.cache,
      prunes: setting.prunes,
      inputs: () => this.jobList!.inputs(),
      onProblem: (problem) => this.report(problem),
    });
    const { manifest, index, site } = this.catalog;
    this.plan = new Plan({ cache: this.cache, manifest, index, site, taskKeys, versionOfUpload });
    this.failures = new Appender(path.join(state, FAILURES_FILE));
  }

  async run(): Promise<BuildSummary> {
    const { catalog, summary, workspace } = this;
    if (!catalog.manifest.hasEarlier) this.setting.executor.warm?.();
    await catalog.open();
    const jobs = this.retried ?? this.listSources(await this.liveCollections());
    const jobList = new JobList(path.join(workspace.scratch, 'jobs'), jobs, {
      onListed: () => this.tally.listed(),
      onEnd: () => (this.tally.totals.isListed = true),
    });
    this.jobList = jobList;
    try {
      await this.makeItems(jobList.jobs());
    } finally {
      this.stop.abort();
      // A split that waits for a worker ends only when the queue is closed.
      if (!this.setting.executor.lister) await jobList.listing.catch(() => undefined);
    }
    if (this.tally.totals.listed === 0 && !catalog.manifest.hasEarlier) throw this.whyNothingIsListed();
    this.setting.signal?.throwIfAborted();
    workspace.lost?.throwIfAborted();
    if (!this.retried)
      Object.assign(summary, await this.remarks.finish(this.recipe, this.cache, (problem) => this.report(problem)));
    await catalog.settle(this.plan.removed(), this.shortfalls);
    const finished = await catalog.finish();
    if (finished) {
      this.cache.commit();
      Object.assign(summary, finished, { catalog: workspace.storage.uriOf(CATALOG_PATH) });
    }
    this.failures.close();
    if (summary.errors > 0) {
      summary.failures = workspace.storage.uriOf(`${STATE_FOLDER}/${FAILURES_FILE}`);
      // What a listing missed is not in the job list, and only a new listing can find it.
      summary.canRetry = !this.hasListingErrors;
      if (summary.canRetry) rename(jobList.file, path.join(workspace.state, PLAN_FILE));
    }
    // Pruning passes over a source that lists nothing, at which the next build must stop.
    const isUsual = !this.retried && !this.setting.prunes;
    if (isUsual && this.isRepeatable && summary.errors === 0 && finished?.lastCopies === 0) {
      this.upToDate.remember(
        { ...summary, written: 0, cached: summary.items, removed: 0, removedItems: undefined },
        catalog.manifest.versions,
      );
    }
    this.tally.report(true);
    if (catalog.uploads.count > 0) summary.uploaded = catalog.uploads.count;
    return { ...summary, written: catalog.written, cached: this.tally.totals.cached };
  }

  async close(): Promise<void> {
    this.cache.close();
    this.failures.abandon();
    await this.catalog.close();
  }

  private whyNothingIsListed(): InputError {
    const [archive] = [...this.shortfalls.values()].flatMap(({ unreadArchives }) => [...unreadArchives]);
    return archive
      ? new InputError(`no Item was made, since ${archive} cannot be read`, 'Mend that first.', 'no-files-found')
      : nothingFound(this.recipe.collections[0].asset_storage, this.remarks.reasons);
  }

  private report(problem: Problem): void {
    this.summary[problem.severity === 'error' ? 'errors' : 'warnings']++;
    if (problem.severity === 'error') this.failures.add(`${JSON.stringify(problem)}\n`);
    this.upToDate.note(problem);
    this.setting.onProblem(problem);
  }

  /** A catalog may lie within its own source, and the catalog's files are then no input. */
  private readonly ignores: ListSetting['ignores'] = (storage, file) => {
    const { sourceFiles, uploads } = this.catalog;
    const { path: stored, size } = file.archive ?? file;
    const uri = storage.uriOf(stored);
    if (uploads.has(uri, size)) return true;
    return (file.isFolder || sourceFiles.writtenAt(uri) !== undefined) && sourceFiles.isOutput(storage, file);
  };

  /**
   * A first build of one source skips the check: it has nothing to lose, and soon finds out whether the source is
   * empty.
   */
  private async liveCollections(): Promise<CollectionRecipe[]> {
    const { collections } = this.recipe;
    const { hasEarlier } = this.catalog.manifest;
    if (!hasEarlier && collections.flatMap((each) => each.asset_storage).length === 1) return collections;
    const setting = { ...this.setting, signal: this.signal, ignores: this.ignores, hasEarlier };
    const live: CollectionRecipe[] = [];
    for (const collection of collections)
      live.push(await withLiveSources(collection, { ...setting, siblings: this.siblingsOf(collection) }));
    this.catalog.assertReachable(live.flatMap((each) => each.asset_storage));
    return live;
  }

  private siblingsOf({ id }: CollectionRecipe): CollectionRecipe[] {
    return this.recipe.collections.filter((other) => other.id !== id);
  }

  private async *listSources(collections: CollectionRecipe[]): AsyncGenerator<CollectionJob> {
    // Collections that share a source each meet its faults.
    const told = new Set<string>();
    for (const collection of collections) {
      const wasCatalogued: ListSetting['wasCatalogued'] = ({ uri }, file) =>
        this.catalog.index.wasCatalogued(collection.id, [uri, file.path]);
      const scope: Omit<ListSetting, 'onProblem'> = {
        signal: this.signal,
        ignores: this.ignores,
        takesOlder: wasCatalogued,
        wasCatalogued,
        wasData: ({ uri }, file) => this.catalog.index.wasData(collection.id, [uri, file.path]),
        siblings: this.siblingsOf(collection),
      };
      const refused = await refusedIdsOf(collection, scope);
      // A job that is stored for a retry would keep its fault after the edit has been corrected.
      this.hasListingErrors ||= Object.keys(refused).length > 0;
      const setting: ListSetting = {
        ...scope,
        lister: this.setting.executor.lister,
        ...this.remarks.listenerFor(collection),
        ...this.upToDate.listenerFor(collection.id),
        onGap: (uri) => this.shortfalls.get(collection.id)!.gaps.push(uri),
        onUnreadArchive: (uri) => this.shortfalls.get(collection.id)!.unreadArchives.add(uri),
        onProblem: (problem) => {
          this.hasListingErrors ||= problem.severity === 'error';
          const key = JSON.stringify(problem);
          if (!told.has(key)) this.report(problem);
          if (collection !== collections.at(-1)) told.add(key);
        },
      };
      const withReadCells = rowCutter(collection.item);
      let isEmpty = true;
      for await (const listed of jobsOfCollection(collection, setting)) {
        const job = withReadCells(listed);
        isEmpty = false;
        this.remarks.noteItem(collection, job);
        yield [collection.id, Object.hasOwn(refused, job.id) ? { ...job, fault: refused[job.id] } : job];
      }
      const wantsOnlyNew = collection.asset_storage.some(({ chunks }) => chunks?.options?.since);
      const hasUnread = this.shortfalls.get(collection.id)!.unreadArchives.size > 0;
      if (isEmpty && !wantsOnlyNew && !hasUnread && this.catalog.manifest.hasEarlier && !this.setting.prunes)
        throw new WouldRemove(nothingFound(collection.asset_storage).message);
    }
  }

  private async makeItems(planned: AsyncGenerator<ListedJob[]>): Promise<void> {
    const { catalog, cache, plan, tally, signal, workspace } = this;
    let due: ListedJob[] | undefined = [];
    async function* jobsFor(id: string): AsyncGenerator<ListedJob[]> {
      while (due) {
        const end = due.findIndex(({ collection }) => collection !== id);
        yield due.splice(0, end < 0 ? due.length : end);
        if (end >= 0) return;
        due = (await planned.next()).value as typeof due;
      }
    }
    const goal = {
      kind: 'item',
      destination: workspace.location,
      publishing: catalog.site.options,
      wantsText: catalog.index.hasTree,
      isDryRun: this.setting.isDryRun,
      uploadLog: this.recipe.queue ? undefined : catalog.uploads.log,
      scratch: this.recipe.queue ? undefined : workspace.scratch,
    } as const;
    const common = { catalog, cache, plan, tally, signal, goal, executor: this.setting.executor };
    for (const writer of catalog.collections) {
      const { id, upload_options: upload } = writer.collection;
      const maker = new ItemMaker(writer, {
        ...common,
        upload,
        isRemote: workspace.storage.isRemote,
        onProblem: (problem) => this.report(problem),
      });
      await maker.make(jobsFor(id));
      this.shortfalls.get(id)!.hasFailedTasks = maker.hasFailedTasks;
      this.isRepeatable &&= maker.isRepeatable;
    }
  }
}

const versionOfUpload: PlanSetting['versionOfUpload'] = async (job, upload) =>
  (await import('../tasks/upload-version.ts')).versionOfUpload(job, upload);
