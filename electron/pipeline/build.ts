import fs from 'node:fs';
import path from 'node:path';
import type { BuildSummary, Progress } from '../../shared/api.ts';
import { warning, type Problem } from '../../shared/problem.ts';
import { Site } from '../../shared/publish/site.ts';
import { asStac10 } from '../../shared/publish/stac-1-0.ts';
import { publishingSchema } from '../../shared/recipe/export-schema.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { makeCatalog } from '../../shared/stac/collection.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { CATALOG_PATH, collectionPath, link } from '../../shared/stac/layout.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { CollectionWriter } from '../catalog/collection-writer.ts';
import { ItemWriter } from '../catalog/item-writer.ts';
import { Appender } from '../catalog/lines.ts';
import type { Workspace } from '../catalog/local-state.ts';
import { Output } from '../catalog/output.ts';
import { FAILURES_FILE, LEDGER_FILE, PLAN_FILE, STATE_FOLDER } from '../catalog/state-files.ts';
import { TraceStore } from '../catalog/trace-store.ts';
import { openWorkspace } from '../catalog/workspace.ts';
import type { ListSetting } from '../chunks/list-collection.ts';
import { explained } from '../storage/file-errors.ts';
import { withoutSecrets } from '../storage/secrets.ts';
import { ndjsonLine } from '../tables/ndjson.ts';
import { mapInOrder } from '../util/streams.ts';
import { checkOptions, checkTasks } from './check-options.ts';
import { jobsToRetry } from './failed-jobs.ts';
import type { Job } from './jobs.ts';
import { Plan, type Planned } from './plan.ts';
import { jobsOfCollection } from './recipe-jobs.ts';
import { runJobs, type TraceCache } from './run-jobs.ts';
import { nothingFound } from './scan.ts';
import { Tally } from './tally.ts';
import type { Executor } from './threads.ts';
import type { Consent } from '../../shared/tasks/consent.ts';
import { openDryWorkspace } from '../catalog/dry-workspace.ts';

export interface BuildSetting {
  destination: Store;
  executor: Executor;
  /** Traces that are already at hand. */
  cache?: TraceCache;
  /** Tries again only the files that failed in the last build. */
  retriesFailed?: boolean;
  consent?: Consent;
  /** Writes and uploads nothing, and counts what would change. */
  isDryRun?: boolean;
  signal?: AbortSignal;
  onProblem(problem: Problem): void;
  onProgress?(progress: Progress): void;
}

/** Batches being written at once, which hides the latency of a bucket. */
const WRITES_AT_ONCE = 8;
const COLLECTIONS_TABLE = 'collections.ndjson';

/** One run of the pipeline: list, chunk, make Items, write. */
class Build {
  private readonly summary: BuildSummary = { items: 0, written: 0, cached: 0, removed: 0, errors: 0, warnings: 0 };
  private readonly stop = new AbortController();
  private readonly signal: AbortSignal;
  private readonly tally: Tally;
  private readonly output: Output;
  private readonly traces: TraceStore;
  private readonly failures: Appender;
  private readonly site: Site;
  private readonly items: ItemWriter;
  private readonly writers: CollectionWriter[];
  private readonly retried?: AsyncGenerator<Planned>;
  private wasListingIncomplete = false;

  constructor(
    private readonly recipe: Recipe,
    private readonly workspace: Workspace,
    private readonly setting: BuildSetting,
  ) {
    const { storage, state, scratch } = workspace;
    this.signal = AbortSignal.any([
      this.stop.signal,
      ...[setting.signal, workspace.lost].filter((each) => each !== undefined),
    ]);
    if (setting.retriesFailed) this.retried = jobsToRetry(recipe, workspace);
    fs.rmSync(path.join(state, PLAN_FILE), { force: true });
    this.tally = new Tally(setting.onProgress);
    this.output = new Output(storage, path.join(state, LEDGER_FILE), scratch);
    this.traces = new TraceStore(state, scratch, setting.cache);
    this.failures = new Appender(path.join(state, FAILURES_FILE));
    this.site = new Site(publishingSchema.parse(recipe.export ?? {}), workspace.location);
    this.items = new ItemWriter(
      this.output,
      this.site,
      scratch,
      recipe.collections.some(({ tasks }) => tasks?.length),
    );
    this.writers = recipe.collections.map((collection) => new CollectionWriter(collection, this.site, scratch));
  }

  async run(): Promise<BuildSummary> {
    for (const file of [CATALOG_PATH, ...this.recipe.collections.map(({ id }) => collectionPath(id))])
      await this.output.assertWritable(file);
    const plan = new Plan(path.join(this.workspace.scratch, 'plan'), this.list());
    try {
      await this.makeItems(plan.jobs());
    } finally {
      this.stop.abort();
      // A split that waits for a worker ends only when the queue is closed.
      if (!this.setting.executor.lister) await plan.listing.catch(() => undefined);
    }
    if (this.tally.totals.listed === 0) throw nothingFound(this.recipe.collections[0]);
    this.setting.signal?.throwIfAborted();
    this.workspace.lost?.throwIfAborted();
    await this.writeParents();
    this.failures.close();
    if (this.summary.errors > 0) {
      this.summary.failures = this.workspace.storage.uriOf(`${STATE_FOLDER}/${FAILURES_FILE}`);
      // What a listing missed is not in the plan, and only a new listing can find it.
      this.summary.canRetry = !this.wasListingIncomplete;
      if (this.summary.canRetry) fs.renameSync(plan.file, path.join(this.workspace.state, PLAN_FILE));
    }
    this.tally.report(true);
    return { ...this.summary, written: this.items.written, cached: this.tally.totals.cached };
  }

  close(): void {
    for (const part of [this.output, this.traces, ...this.writers]) part.close();
    this.failures.abandon();
  }

  private report(problem: Problem): void {
    this.summary[problem.severity === 'error' ? 'errors' : 'warnings']++;
    if (problem.severity === 'error') this.failures.add(`${JSON.stringify(problem)}\n`);
    this.setting.onProblem(problem);
  }

  private async *list(): AsyncGenerator<Planned> {
    for await (const planned of this.retried ?? this.listSources()) {
      this.tally.listed();
      yield planned;
    }
    this.tally.totals.isListed = true;
  }

  private async *listSources(): AsyncGenerator<Planned> {
    const setting: ListSetting = {
      signal: this.signal,
      lister: this.setting.executor.lister,
      onProblem: (problem) => {
        this.wasListingIncomplete ||= problem.severity === 'error';
        this.report(problem);
      },
    };
    for (const collection of this.recipe.collections)
      for await (const job of jobsOfCollection(collection, setting)) yield [collection.id, job];
  }

  private async makeItems(planned: AsyncGenerator<Planned>): Promise<void> {
    const { tally } = this;
    let next = await planned.next();
    async function* jobsFor(collection: string): AsyncGenerator<Job> {
      for (; !next.done && next.value[0] === collection; next = await planned.next()) {
        tally.started(next.value[1]);
        yield next.value[1];
      }
    }
    const common = {
      executor: this.setting.executor,
      cache: this.traces,
      signal: this.signal,
      goal: {
        kind: 'item',
        destination: this.workspace.location,
        publishing: this.site.options,
        scratch: this.recipe.queue ? undefined : this.workspace.scratch,
      } as const,
    };
    for (const writer of this.writers) {
      const { id, footprint: options = {}, item, tasks, overrides, upload_options: upload } = writer.collection;
      const made = runJobs(jobsFor(id), {
        ...common,
        collection: id,
        options,
        overrides,
        item,
        tasks,
        upload: this.setting.isDryRun ? undefined : upload,
      });
      const written = mapInOrder(made, this.workspace.storage.listDeep ? WRITES_AT_ONCE : 1, async (batch) => {
        this.traces.flush();
        return { batch, linked: await Promise.all(batch.map((done) => this.items.write(id, done))) };
      });
      for await (const { batch, linked } of written) {
        batch.forEach((done, i) => {
          for (const member of linked[i]) writer.add(member);
          for (const problem of done.outcome.problems) this.report(problem);
          tally.finished(done);
        });
      }
    }
  }

  /** Parents come after their children and deletions last, so that every link resolves at every moment. */
  private async writeParents(): Promise<void> {
    const filled = this.writers.filter(({ span }) => span.count > 0);
    for (const { collection } of this.writers.filter((writer) => !filled.includes(writer))) {
      this.report(
        warning(collection.id, { cause: 'this collection has no Items, so it is left out', fix: 'Check its sources.' }),
      );
    }
    if (filled.length === 0) return;
    const collections: StacDocument[] = [];
    for (const writer of filled) collections.push(await writer.write(this.output));
    const { format, stac_version: version } = this.site.options;
    // A database makes links of its own, and relative ones would mean nothing there.
    const rows = collections.map(({ assets: _, ...each }) =>
      ndjsonLine({ ...each, links: each.links!.filter(({ href }) => isUrl(href)) }),
    );
    if (format?.includes('ndjson')) await this.output.write(COLLECTIONS_TABLE, rows.join(''));
    const children = filled.map(({ collection: { id, title } }) =>
      link('child', this.site.href(CATALOG_PATH, collectionPath(id)), title || undefined),
    );
    const catalog = makeCatalog(this.recipe, [...this.site.links(CATALOG_PATH), ...children]);
    await this.output.write(CATALOG_PATH, serialise(version === '1.0.0' ? asStac10(catalog) : catalog));
    this.summary.removed = await this.output.finish(this.wasListingIncomplete);
    this.traces.commit();
    this.summary.items = filled.reduce((sum, { span }) => sum + span.count, 0);
    this.summary.catalog = this.workspace.storage.uriOf(CATALOG_PATH);
  }
}

async function openQueue(url: string, { onProblem }: BuildSetting): Promise<Executor> {
  const { QueueExecutor } = await import('../queue/queue-executor.ts');
  const advice = {
    cause: 'no worker is taking work, so the build waits',
    fix: 'Start one with stacsmith worker --queue URL.',
  };
  return QueueExecutor.open(url, () => onProblem(warning(withoutSecrets(url), advice)));
}

/** Builds a recipe's catalog. Run again after any interruption, it carries on from where it was. */
export async function build(recipe: Recipe, setting: BuildSetting): Promise<BuildSummary> {
  for (const { footprint, tasks } of recipe.collections) {
    await checkOptions(footprint);
    await checkTasks(tasks, setting.consent);
  }
  const dry = setting.isDryRun ? await openDryWorkspace(setting.destination) : undefined;
  const workspace = dry ?? (await openWorkspace(setting.destination));
  let queue: Executor | undefined;
  let run: Build | undefined;
  let summary: BuildSummary;
  const tidy = async (): Promise<void> => {
    await queue?.close();
    run?.close();
    await workspace.release();
  };
  try {
    if (recipe.queue) queue = await openQueue(recipe.queue, setting);
    run = new Build(recipe, workspace, { ...setting, executor: queue ?? setting.executor });
    summary = await run.run();
  } catch (error) {
    // What went wrong first is what the user needs to hear.
    await tidy().catch(() => undefined);
    throw explained(error);
  }
  await tidy();
  return dry ? { ...summary, changes: dry.changes, catalog: undefined, failures: undefined } : summary;
}
