import fs from 'node:fs';
import path from 'node:path';
import type { ItemDraft } from '../../shared/items/item-draft.ts';
import { InputError, type Problem } from '../../shared/problem.ts';
import type { ItemFile } from '../../shared/publish/place-item.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { storedFileOf } from '../../shared/stac/archives.ts';
import { dateInName } from '../../shared/stac/dates.ts';
import { linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { safeId } from '../../shared/stac/ids.ts';
import { link, STAC_VERSION } from '../../shared/stac/layout.ts';
import type { Step, UploadOptions } from '../../shared/tasks/process.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import { Reader } from '../documents/reader.ts';
import { archivesOf } from '../items/archive-assets.ts';
import { propertiesOf } from '../items/properties.ts';
import { threaded } from '../runtime/threaded.ts';
import { filesOf, type Job } from '../sources/common/job.ts';
import { nameOf } from '../storage/common/storage.ts';
import { openStorage } from '../storage/open.ts';
import { guardedStore, type Guarding } from './guarded-store.ts';
import { loadTask } from './load.ts';
import { optionsFor, runTask } from './run-task.ts';
import type { Workbench } from './workbench.ts';

/** A file that a queue carries passes through Redis as text. */
const MAX_CARRIED_BYTES = 64 << 20;
const COLLECTION_LINK = link('collection', '../collection.json');

/** Stops a run whose tasks would fail on every Item alike. */
export const checkSteps = threaded('checkSteps', async (steps: Step[]): Promise<void> => {
  for (const { name, options } of steps) optionsFor(await loadTask(name), options);
});

/** What is known of a job's Item without opening a raster. Its tasks supply the rest. */
export async function bareItem(
  job: Job,
  collection: string,
  recipe: ItemRecipe,
  problems: Problem[],
): Promise<{ item: StacDocument; draft: ItemDraft }> {
  const companions = await Promise.all(
    filesOf(job).map(async ({ key, file, store }, i) => ({
      key,
      href: (await openStorage(store ?? job.store)).hrefOf(file.path),
      path: file.path,
      size: file.size,
      fields: i < job.assets.length ? { roles: ['data'] } : companionKind(file.path),
    })),
  );
  const properties = {
    datetime: dateInName(nameOf(job.assets[0].file.path)) ?? null,
    ...recipe.properties,
    ...(await propertiesOf(job, [], recipe, problems)),
  };
  const archives = await archivesOf(job);
  const assets = Object.fromEntries(
    [...companions, ...archives].map(({ key, href, fields }) => [key, { href, ...fields }]),
  );
  return {
    item: {
      type: 'Feature',
      stac_version: STAC_VERSION,
      stac_extensions: [],
      id: job.id,
      collection,
      geometry: null,
      properties,
      assets,
      links: [],
    },
    draft: { id: job.id, collection, datetime: String(properties.datetime ?? ''), assets: [], companions, archives },
  };
}

/** Passes one Item through a collection's tasks. What comes out must be valid, and able to name a file. */
export async function runSteps(
  job: Job,
  item: StacDocument,
  steps: Step[],
  setting: { workdir: string; upload?: UploadOptions; problems: Problem[]; guarding?: Guarding },
): Promise<StacDocument[]> {
  const { workdir, upload, problems, guarding = { uploads: [] } } = setting;
  const reader = new Reader(job.store);
  for (const { file, store } of filesOf(job)) {
    const storage = await openStorage(store ?? job.store);
    for (const each of new Set([file.path, storedFileOf(file.path)]))
      reader.aliases.set(storage.hrefOf(each), storage.uriOf(each));
  }
  const onProblem = (problem: Problem): void => {
    if (problem.severity === 'error') throw new InputError(problem.cause, problem.fix, problem);
    problems.push(problem);
  };
  const bench: Workbench = {
    reader,
    workdir,
    process: { upload_options: upload },
    uploads: true,
    isTrusted: true,
    store: guardedStore(job, guarding),
    onProblem,
  };
  let features = [{ ...structuredClone(item), links: [COLLECTION_LINK] }] as StacDocument[];
  for (const { name, options } of steps)
    features = await runTask(await loadTask(name), { type: 'FeatureCollection', features }, options, bench);
  return features.map((made) => {
    const own = {
      ...made,
      collection: item.collection,
      links: linksOf(made).filter(({ rel }) => !/^(root|parent|collection|self)$/.test(rel)),
    };
    const fault = checkDocument({ ...own, links: [...own.links, COLLECTION_LINK] }).find(
      ({ severity }) => severity === 'error',
    );
    if (fault)
      throw new InputError(`its tasks made an Item that is not valid: ${fault.field} ${fault.cause}`, fault.fix, {
        code: 'invalid-task-result',
        setting: 'tasks',
        field: fault.field,
      });
    if (made.id !== job.id && made.id !== safeId(String(made.id)))
      throw new InputError(
        `its tasks made the id “${made.id}”, which cannot name a file`,
        'Use only letters, digits, dots, dashes and underscores.',
        'invalid-id',
      );
    return own;
  });
}

/** Takes a file that a task made out of the work folder: into the build's scratch folder, or else as text for a queue. */
export function carried(file: ItemFile, scratch: string | undefined): ItemFile {
  if (!('local' in file)) return file;
  if (scratch) {
    const local = path.join(fs.mkdtempSync(path.join(scratch, 'made-')), 'file');
    fs.copyFileSync(file.local, local, fs.constants.COPYFILE_FICLONE);
    return { ...file, local };
  }
  if (fs.statSync(file.local).size > MAX_CARRIED_BYTES)
    throw new InputError(
      `a task made ${path.basename(file.local)}, which is over the 64 MB that a queue carries`,
      'Give the collection upload_options.',
      'over-limit',
    );
  return { path: file.path, base64: fs.readFileSync(file.local, 'base64') };
}
