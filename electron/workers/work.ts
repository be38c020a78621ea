import fs from 'node:fs';
import type { Crs } from '../../shared/crs/crs.ts';
import { optionsForItem, type FootprintOptions, type Overrides } from '../../shared/footprint/options.ts';
import { forgetShapes, shapeOf } from '../../shared/footprint/shape.ts';
import { factsOf } from '../../shared/items/digest.ts';
import { fitItem, tracesOf } from '../../shared/items/fit-item.ts';
import type { ItemDraft } from '../../shared/items/item-draft.ts';
import type { Item } from '../../shared/items/item.ts';
import { failure, warning, type Advice, type Problem } from '../../shared/problem.ts';
import { placeItem } from '../../shared/publish/place-item.ts';
import { Site } from '../../shared/publish/site.ts';
import type { Publishing } from '../../shared/recipe/export-schema.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { ndjsonLine } from '../../shared/stac/ndjson.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { reachOf } from '../../shared/stac/span.ts';
import type { Step, UploadOptions } from '../../shared/tasks/process.ts';
import type { Written } from '../explain/authors.ts';
import type { ItemExplanation, ItemMaking } from '../explain/explain-item.ts';
import { formatOf } from '../formats/names.ts';
import { destinationCrs } from '../items/destination-crs.ts';
import { featureOf } from '../items/feature.ts';
import { readJob } from '../items/read-job.ts';
import type { BuiltItem } from '../output/item-writer.ts';
import type { LoggedUpload } from '../output/uploads.ts';
import { inStep } from '../runtime/streams.ts';
import type { Job, ReadJob, Upload, Uploading } from '../sources/common/job.ts';
import { sourceOf } from '../sources/registry.ts';
import { openStorage } from '../storage/open.ts';

/** What to make of each job: its Item draft for the app, its Item for a catalog or on its own, the sources of that Item's values, or a Feature for the command line. */
export type Goal =
  | { kind: 'draft'; looksForCollar?: boolean }
  | {
      kind: 'item';
      destination: string;
      publishing: Publishing;
      scratch?: string;
      /** Gives an Item's text even where it is written only to a table, to compare with a file that was edited. */
      wantsText?: boolean;
      isDryRun?: boolean;
      /** The file in which to note each upload before it begins, where the job is done on the build's machine. */
      uploadLog?: string;
    }
  | { kind: 'loose-item' }
  | { kind: 'explanation'; written: Written }
  | { kind: 'feature'; withStats: boolean };

/** Plain data, so that it can go to a thread or to another machine. */
export interface Batch {
  goal: Goal;
  collection: string;
  options: FootprintOptions;
  overrides?: Overrides;
  item?: ItemRecipe;
  /** Whoever makes a batch, or takes one from a queue, has checked that its modules may run. */
  tasks?: Step[];
  upload?: UploadOptions;
  jobs: Job[];
}

export interface Outcome extends ReadJob {
  crs?: Crs;
  /** The job's Items for a catalog: one, unless tasks have dropped it or added more. */
  items?: BuiltItem[];
  /** The Item for the app, where tasks make it. */
  made?: StacDocument;
  /** A Feature or a loose Item, as JSON. */
  feature?: string;
  explanation?: ItemExplanation;
}

/** What a job notes as it goes, which outlasts its failure. */
type Log = Required<Pick<ReadJob, 'problems' | 'uploads'>>;

const failureOf = ({ id, assets }: Job, error: unknown): Problem => ({ item: id, ...failure(assets[0].uri, error) });

const LIGHT_AT_ONCE = 32;

async function placed(
  made: Item,
  draft: ItemDraft,
  { goal, item: recipe }: Batch,
  workdir?: string,
): Promise<BuiltItem> {
  const { publishing, destination, wantsText } = goal as Extract<Goal, { kind: 'item' }>;
  await inStep();
  const { item, path, parent, files, row } = placeItem(made, draft, new Site(publishing, destination), recipe, workdir);
  const { format = ['tree'] } = publishing;
  await inStep();
  const inTree = format.includes('tree')
    ? { text: serialise(item), place: { path, parent } }
    : { text: wantsText ? serialise(item) : '' };
  const inTable = format.some((each) => each !== 'tree') ? ndjsonLine(row()) : undefined;
  await inStep();
  return { id: item.id, ...inTree, ...reachOf(item), facts: factsOf(item), files, row: inTable };
}

async function explained(making: ItemMaking): Promise<Partial<Outcome>> {
  return { explanation: await (await import('../explain/explain-item.ts')).explainItem(making) };
}

async function throughTasks(
  batch: Batch,
  job: Job,
  given: { item: StacDocument; draft: ItemDraft },
  { problems, uploads }: Log,
): Promise<Partial<Outcome>> {
  const [{ goal, tasks = [] }, { draft }] = [batch, given];
  const [{ carried, runSteps }, { inWorkdir }] = await Promise.all([
    import('../tasks/in-build.ts'),
    import('../tasks/run-payload.ts'),
  ]);
  const { isDryRun, uploadLog } = goal.kind === 'item' ? goal : {};
  const onStart = (upload: Upload): void => {
    const line: LoggedUpload = { ...upload, collection: batch.collection, job: job.id };
    if (uploadLog) fs.appendFileSync(uploadLog, `${JSON.stringify(line)}\n`);
  };
  return inWorkdir(goal.kind === 'item' ? goal.scratch : undefined, false, async (workdir) => {
    const items = await runSteps(job, given.item, tasks, {
      workdir,
      upload: goal.kind === 'item' ? batch.upload : undefined,
      problems,
      guarding: { uploads, isDryRun, onStart },
    });
    if (goal.kind === 'explanation' && items.length > 0)
      return explained({
        job,
        draft,
        recipe: batch.item,
        written: goal.written,
        options: batch.options,
        made: items[0],
      });
    if (goal.kind !== 'item')
      return items.length > 0 ? { draft: { ...draft, datetime: reachOf(items[0]).times[0] }, made: items[0] } : {};
    const all = await Promise.all(items.map((item) => placed(item as Item, draft, batch, workdir)));
    return { items: all.map((made) => ({ ...made, files: made.files.map((file) => carried(file, goal.scratch)) })) };
  });
}

async function finish(
  batch: Batch,
  job: Job,
  draft: ItemDraft,
  log: Log,
): Promise<Partial<Outcome> & { notes: Advice[] }> {
  const [{ goal, item: recipe }, options] = [batch, optionsForItem(batch.options, batch.overrides, job.id)];
  const [trace] = tracesOf(draft);
  if (goal.kind === 'feature') {
    const located = { storage: await openStorage(job.store), file: job.assets[0].file };
    const { feature, notes } = await featureOf(located, trace, options, job.id, goal.withStats);
    return { feature: JSON.stringify(feature), notes, fresh: [] };
  }
  const crs = destinationCrs(options.dst_crs, trace);
  if (goal.kind === 'draft') return { draft, crs, notes: [] };
  shapeOf(trace);
  await inStep();
  const {
    item: made,
    footprint: { notes },
  } = fitItem(draft, options, { recipe, crs });
  tracesOf(draft).forEach(forgetShapes);
  if (goal.kind === 'explanation')
    return { ...(await explained({ job, draft, recipe, written: goal.written, options, crs })), notes };
  if (goal.kind === 'loose-item') return { feature: JSON.stringify(made), notes, fresh: [] };
  return {
    ...(batch.tasks?.length
      ? await throughTasks(batch, job, { item: made, draft }, log)
      : { items: [await placed(made, draft, batch)] }),
    notes,
  };
}

async function doWithTasksAlone(batch: Batch, job: Job): Promise<Outcome> {
  const log: Log = { problems: [], uploads: [] };
  try {
    const bare = await (
      await import('../tasks/in-build.ts')
    ).bareItem(job, batch.collection, batch.item!, log.problems);
    return { fresh: [], ...(await throughTasks(batch, job, bare, log)), ...log };
  } catch (error) {
    return { fresh: [], problems: [failureOf(job, error)], uploads: log.uploads };
  }
}

async function doJob(batch: Batch, job: Job): Promise<Outcome> {
  if (batch.item?.made_by_tasks) return doWithTasksAlone(batch, job);
  const { goal } = batch;
  const wants = {
    collar: goal.kind === 'draft' && goal.looksForCollar,
    contents: goal.kind !== 'feature',
    isNamed: goal.kind === 'feature' || goal.kind === 'loose-item',
  };
  const {
    draft,
    fresh,
    problems: all,
    isMisplaced,
  } = await (sourceOf(job).read?.(job, batch.collection) ?? readJob(job, batch, wants));
  const problems = goal.kind === 'feature' ? all.filter(({ code }) => code !== 'no-date') : all;
  if (!draft) return { fresh, problems, isMisplaced };
  const [{ uri }] = job.assets;
  const uploads: Uploading[] = [];
  try {
    const { notes, ...made } = await finish(batch, job, draft, { problems, uploads });
    return {
      fresh,
      ...made,
      isMisplaced,
      uploads,
      problems: [...problems, ...notes.map((note) => warning(uri, note))],
    };
  } catch (error) {
    return {
      fresh,
      uploads,
      problems: [...problems.filter(({ severity }) => severity === 'error'), failureOf(job, error)],
    };
  }
}

/** Remote files wait together, and small GeoTIFFs go in step. Other local files are done in turn, which bounds memory. */
export async function doBatch(batch: Batch): Promise<Outcome[]> {
  const { jobs, tasks } = batch;
  const areLight = !tasks?.length && jobs.every(({ assets }) => formatOf(assets[0].file)?.opensQuickly);
  const atOnce = isUrl(jobs[0].store.uri) ? jobs.length : areLight ? LIGHT_AT_ONCE : 1;
  const outcomes: Outcome[] = [];
  for (let first = 0; first < jobs.length; first += atOnce)
    outcomes.push(...(await Promise.all(jobs.slice(first, first + atOnce).map((job) => doJob(batch, job)))));
  return outcomes;
}
