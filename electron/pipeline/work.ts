import type { Crs } from '../../shared/crs/crs.ts';
import type { FootprintOptions } from '../../shared/footprint/options.ts';
import { failure, warning, type Advice } from '../../shared/problem.ts';
import { placeItem, type ItemFile } from '../../shared/publish/place-item.ts';
import { Site } from '../../shared/publish/site.ts';
import type { Publishing } from '../../shared/recipe/export-schema.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { factsOf } from '../../shared/stac/digest.ts';
import { reachOf } from '../../shared/stac/collection.ts';
import { fitItem } from '../../shared/stac/fit-item.ts';
import type { Scene } from '../../shared/stac/scene.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import type { Member } from '../catalog/collection-writer.ts';
import { ndjsonLine } from '../tables/ndjson.ts';
import { openStorage } from '../storage/open.ts';
import { destinationCrs } from './destination-crs.ts';
import { featureOf } from './feature.ts';
import type { Job } from './jobs.ts';
import { readJob, UNDATED, type ReadJob } from './scene.ts';

/** What to make of each job: its scene for the app, its Item for a catalog or on its own, or a Feature for the command line. */
export type Goal =
  | { kind: 'scene'; looksForCollar?: boolean }
  | { kind: 'item'; destination: string; publishing: Publishing }
  | { kind: 'loose-item' }
  | { kind: 'feature'; withStats: boolean };

/** Plain data, so that it can go to a thread or to another machine. */
export interface Batch {
  goal: Goal;
  collection: string;
  options: FootprintOptions;
  item?: ItemRecipe;
  jobs: Job[];
}

export interface Outcome extends ReadJob {
  crs?: Crs;
  item?: Member & { text: string; files?: ItemFile[] };
  /** A Feature or a loose Item, as JSON. */
  feature?: string;
}

async function finish(
  { goal, options, item: recipe }: Batch,
  job: Job,
  scene: Scene,
): Promise<Partial<Outcome> & { notes: Advice[] }> {
  const [{ trace }] = scene.assets;
  if (goal.kind === 'feature') {
    const located = { storage: await openStorage(job.store), file: job.assets[0].file };
    const { feature, notes } = await featureOf(located, trace, options, job.id, goal.withStats);
    return { feature: JSON.stringify(feature), notes, fresh: [] };
  }
  const crs = destinationCrs(options.dst_crs, trace);
  if (goal.kind === 'scene') return { scene, crs, notes: [] };
  const {
    item: made,
    footprint: { notes },
  } = fitItem(scene, options, { recipe, crs });
  if (goal.kind === 'loose-item') return { feature: JSON.stringify(made), notes, fresh: [] };
  const { item, path, parent, files, row } = placeItem(
    made,
    scene,
    new Site(goal.publishing, goal.destination),
    recipe,
  );
  const { format = ['tree'] } = goal.publishing;
  const inTree = format.includes('tree') ? { text: serialise(item), place: { path, parent } } : { text: '' };
  const inTable = format.some((each) => each !== 'tree') ? ndjsonLine(row()) : undefined;
  return { item: { ...inTree, ...reachOf(item), facts: factsOf(item), files, row: inTable }, notes };
}

async function doJob(batch: Batch, job: Job): Promise<Outcome> {
  const { goal } = batch;
  const wants = { collar: goal.kind === 'scene' && goal.looksForCollar, layers: goal.kind !== 'feature' };
  const {
    scene,
    fresh,
    problems: all,
  } = job.hrrr
    ? await (await import('../hrrr/scene.ts')).readHrrrJob(job, job.hrrr, batch.collection)
    : await readJob(job, batch, wants);
  const problems = goal.kind === 'feature' ? all.filter(({ cause }) => cause !== UNDATED.cause) : all;
  if (!scene) return { fresh, problems };
  const [{ uri }] = job.assets;
  try {
    const { notes, ...made } = await finish(batch, job, scene);
    return { fresh, ...made, problems: [...problems, ...notes.map((note) => warning(uri, note))] };
  } catch (error) {
    return { fresh, problems: [...problems.filter(({ severity }) => severity === 'error'), failure(uri, error)] };
  }
}

/** Local files are done in turn, since they wait for nothing; remote ones wait together. */
export async function doBatch(batch: Batch): Promise<Outcome[]> {
  if (isUrl(batch.jobs[0].store.uri)) return Promise.all(batch.jobs.map((job) => doJob(batch, job)));
  const outcomes: Outcome[] = [];
  for (const job of batch.jobs) outcomes.push(await doJob(batch, job));
  return outcomes;
}
