import path from 'node:path';
import type { BuildSummary, Progress } from '../../shared/api.ts';
import { failure, warning, type Problem } from '../../shared/problem.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { makeCatalog } from '../../shared/stac/collection.ts';
import type { Item } from '../../shared/stac/item.ts';
import { CATALOG_PATH, collectionPath, itemPath } from '../../shared/stac/layout.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { CollectionWriter } from '../catalog/collection-writer.ts';
import { Appender } from '../catalog/lines.ts';
import { ForeignFile, Output } from '../catalog/output.ts';
import { TraceStore } from '../catalog/trace-store.ts';
import { openWorkspace, type Workspace } from '../catalog/workspace.ts';
import type { ListSetting } from '../chunks/list-collection.ts';
import { explained } from '../storage/file-errors.ts';
import { checkOptions } from './check-options.ts';
import type { Job } from './jobs.ts';
import { Plan } from './plan.ts';
import { jobsOfCollection } from './recipe-jobs.ts';
import { runJobs, type Done, type TraceCache } from './run-jobs.ts';
import { nothingFound } from './scan.ts';
import { Tally } from './tally.ts';
import type { Executor } from './threads.ts';

export interface BuildSetting {
  destination: Store;
  executor: Executor;
  /** Traces that are already at hand. */
  cache?: TraceCache;
  signal?: AbortSignal;
  onProblem(problem: Problem): void;
  onProgress?(progress: Progress): void;
}

export const FAILURES_FILE = 'failures.ndjson';

/** One run of the pipeline: list, chunk, make Items, write. */
class Build {
  private readonly summary: BuildSummary = { items: 0, written: 0, cached: 0, removed: 0, errors: 0, warnings: 0 };
  private readonly stop = new AbortController();
  private readonly signal: AbortSignal;
  private readonly tally: Tally;
  private readonly output: Output;
  private readonly traces: TraceStore;
  private readonly failures: Appender;
  private readonly writers: CollectionWriter[];
  private wasListingIncomplete = false;

  constructor(
    private readonly recipe: Recipe,
    private readonly workspace: Workspace,
    private readonly setting: BuildSetting,
  ) {
    const { storage, state, scratch } = workspace;
    this.signal = AbortSignal.any([this.stop.signal, ...(setting.signal ? [setting.signal] : [])]);
    this.tally = new Tally(setting.onProgress);
    this.output = new Output(storage, state, scratch);
    this.traces = new TraceStore(state, scratch, setting.cache);
    this.failures = new Appender(path.join(state, FAILURES_FILE));
    this.writers = recipe.collections.map((collection) => new CollectionWriter(collection, scratch));
  }

  async run(): Promise<BuildSummary> {
    for (const file of [CATALOG_PATH, ...this.recipe.collections.map(({ id }) => collectionPath(id))])
      await this.output.assertWritable(file);
    const plan = new Plan(path.join(this.workspace.scratch, 'plan'), this.list());
    try {
      await this.makeItems(plan.jobs());
    } finally {
      this.stop.abort();
      await plan.listing.catch(() => undefined);
    }
    if (this.tally.totals.listed === 0) throw nothingFound(this.recipe.collections[0]);
    await this.writeParents();
    this.failures.close();
    this.tally.report(true);
    return { ...this.summary, cached: this.tally.totals.cached };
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

  private async *list(): AsyncGenerator<[number, Job]> {
    const setting: ListSetting = {
      signal: this.signal,
      onProblem: (problem) => {
        this.wasListingIncomplete ||= problem.severity === 'error';
        this.report(problem);
      },
    };
    for (const [index, collection] of this.recipe.collections.entries()) {
      for await (const job of jobsOfCollection(collection, setting)) {
        this.tally.listed();
        yield [index, job];
      }
    }
    this.tally.totals.isListed = true;
  }

  private async makeItems(planned: AsyncGenerator<[number, Job]>): Promise<void> {
    const { tally } = this;
    let next = await planned.next();
    async function* jobsFor(index: number): AsyncGenerator<Job> {
      for (; !next.done && next.value[0] === index; next = await planned.next()) {
        tally.started(next.value[1]);
        yield next.value[1];
      }
    }
    const common = {
      executor: this.setting.executor,
      cache: this.traces,
      signal: this.signal,
      goal: { kind: 'item', destination: this.workspace.location } as const,
    };
    for (const [index, writer] of this.writers.entries()) {
      const { id, footprint: options = {} } = writer.collection;
      for await (const batch of runJobs(jobsFor(index), { ...common, collection: id, options })) {
        this.traces.flush();
        const linked = await Promise.all(batch.map((done) => this.writeItem(id, done)));
        batch.forEach((done, i) => {
          if (linked[i]) writer.add(done.job.id, linked[i].bbox, linked[i].datetime);
          for (const problem of done.outcome.problems) this.report(problem);
          tally.finished(done);
        });
      }
    }
  }

  /** Returns what the Collection needs to know of the Item that now stands at the job's path, if one does. */
  private async writeItem(
    collection: string,
    { job, outcome }: Done,
  ): Promise<{ bbox: Item['bbox']; datetime: string } | undefined> {
    const file = itemPath(collection, job.id);
    if (!outcome.item) {
      // A file that cannot be read today must not take its Item out of a published catalog.
      const kept = await this.output.keep(file);
      if (!kept) return undefined;
      outcome.problems.push(
        warning(job.assets[0].uri, {
          cause: 'its Item from the last build is kept',
          fix: 'Remove the file to remove the Item.',
        }),
      );
      const { bbox, properties } = JSON.parse(kept) as Item;
      return { bbox, datetime: properties.datetime };
    }
    try {
      if (await this.output.write(file, outcome.item.text)) this.summary.written++;
    } catch (error) {
      if (!(error instanceof ForeignFile)) throw error;
      outcome.problems.push(failure(job.assets[0].uri, error));
      if (!error.wasOurs) return undefined;
    }
    return outcome.item;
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
    for (const writer of filled) await writer.write(this.output);
    await this.output.write(
      CATALOG_PATH,
      serialise(
        makeCatalog(
          this.recipe,
          filled.map(({ collection }) => collection),
        ),
      ),
    );
    this.summary.removed = await this.output.finish(this.wasListingIncomplete);
    this.traces.commit();
    this.summary.items = filled.reduce((sum, { span }) => sum + span.count, 0);
    this.summary.catalog = this.workspace.storage.uriOf(CATALOG_PATH);
  }
}

/** Builds a recipe's catalog. Run again after any interruption, it carries on from where it was. */
export async function build(recipe: Recipe, setting: BuildSetting): Promise<BuildSummary> {
  for (const { footprint } of recipe.collections) await checkOptions(footprint);
  const workspace = await openWorkspace(setting.destination);
  let run: Build | undefined;
  try {
    run = new Build(recipe, workspace, setting);
    return await run.run();
  } catch (error) {
    throw explained(error);
  } finally {
    run?.close();
    await workspace.release();
  }
}
