/** Every key under which a result is cached, and so everything that makes a build do work again. */
import path from 'node:path';
import type { Site } from '../../shared/publish/site.ts';
import { expressionsOf } from '../../shared/recipe/expressions.ts';
import type { CollectionRecipe, Recipe } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { selectionOf } from '../../shared/registry/registry.ts';
import { storedFileOf } from '../../shared/stac/archives.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import type { DataFile } from '../datasets/dataset.ts';
import { SIDECAR } from '../datasets/sidecars.ts';
import { formatOf } from '../formats/names.ts';
import type { Reading } from '../items/reading-plan.ts';
import { fingerprint } from '../runtime/hash.ts';
import { programVersion } from '../runtime/package-root.ts';
import type { Job, JobAsset } from '../sources/common/job.ts';
import type { FileEntry } from '../storage/common/storage.ts';
import { versionAt } from '../storage/local/local.ts';
import type { Workspace } from '../workspace/local-state.ts';

/** The key of each collection's tasks and their options, by collection id. Undefined where a task may not be cached. */
export type TaskKeys = Map<string, string | undefined>;

/** Raise this number when a change to tracing makes cached traces wrong. */
const TRACE_REVISION = 1;
/** The same for the files whose sidecars may hold a CRS or a header, so that no other raster is traced again. */
const SIDECAR_REVISION = 1;
const DESCRIBING_SIDECARS = [SIDECAR.prj, SIDECAR.aux, SIDECAR.header];
const CHANGES_EACH_TIME = /\$(now|millis|random|shuffle)\b/;

const keyOf = (...parts: unknown[]): string => fingerprint(JSON.stringify(parts));

/**
 * A data file's version is what a listing tells: its size, and the store's version or else its modification time. A
 * change of owner or permissions therefore causes no raster to be read again. The listing gives a local sidecar its
 * exact version.
 */
const listedVersionOf = ({ size, modified, version }: FileEntry): [number, string | number] => [
  size,
  version ?? modified,
];

/** Metadata is small and edited in place, so on a disk its size and modification time are not enough. */
const metadataVersionOf = ({ uri }: Store, file: FileEntry): string | undefined =>
  isUrl(uri) ? undefined : versionAt(path.join(uri, file.path));

/** The key of what is read from one file. The program is no part of it, so that traces outlast an upgrade. */
export function traceKey({ uri, file }: JobAsset, { options, extras }: Reading): string {
  const versions = [file, ...(file.sidecars ?? [])].map(listedVersionOf);
  const isDescribed = file.sidecars?.some((sidecar) => DESCRIBING_SIDECARS.some((kind) => kind.test(sidecar.path)));
  const revisions = { format: formatOf(file)?.revision, sidecars: isDescribed ? SIDECAR_REVISION : undefined };
  // A file that has none of these keeps the key that earlier releases gave it.
  const rest = [file.part, file.sourcesVersion, (revisions.format ?? revisions.sidecars) && revisions].filter(Boolean);
  return keyOf(TRACE_REVISION, uri, versions, options, extras, ...rest);
}

/** The key of one task. A module's own text counts, but not the text of the files that it imports. */
export const taskKey = (task: { name: string; version: string }, options: unknown, moduleText?: string): string =>
  keyOf(task.name, task.version, options, moduleText);

/** What all of a collection's job keys share. Undefined where its recipe may give other Items from the same files. */
export function collectionKey(collection: CollectionRecipe, site: Site, tasks: TaskKeys): string | undefined {
  const { id, footprint, item = {}, upload_options: upload, asset_storage: sources } = collection;
  if (tasks.get(id) === undefined || expressionsOf(item).some(([, text]) => CHANGES_EACH_TIME.test(text)))
    return undefined;
  const stores = sources.map(({ chunks: _, ...store }) => store);
  // A relative upload template starts at the current folder.
  const uploads = upload && [upload, process.cwd()];
  const itemRecipe = { ...item, edits: undefined };
  return keyOf(
    programVersion(),
    id,
    footprint,
    itemRecipe,
    stores,
    site.options,
    site.location,
    tasks.get(id),
    uploads,
  );
}

const entryOf = (entries: object | undefined, id: string): string =>
  entries && Object.hasOwn(entries, id) ? JSON.stringify(entries[id as never]) : '';

/** The key of a job's Items. `description` is the job as text, which holds its files' listed versions and its row. */
export function jobKey(common: string, { overrides, item }: CollectionRecipe, job: Job, description: string): string {
  let own = `${entryOf(overrides, job.id)}\n${entryOf(item?.edits, job.id)}`;
  for (const { file, store = job.store } of [...(job.companions ?? []), ...(job.skipped ?? [])])
    own += `\n${metadataVersionOf(store, file)}`;
  return fingerprint(`${common}${description}${own}`);
}

/**
 * The key of a whole build. Undefined unless all its inputs and outputs are on a local disk, where looking twice costs
 * little.
 */
export function buildKey(recipe: Recipe, { location, storage }: Workspace, tasks: TaskKeys): string | undefined {
  const { collections, queue } = recipe;
  const tables = collections.flatMap(({ item }) => item?.table?.uri ?? []);
  const sources = collections.flatMap(({ asset_storage: stores }) => stores.map(({ uri }) => uri));
  // A listing that accepts no file would never reach a limit.
  const isListed = collections.every(
    (each) =>
      !selectionOf(each) &&
      !each.chunk_storage?.use_existing &&
      !each.asset_storage.some(({ chunks }) => chunks?.options?.limit),
  );
  if (queue || !isListed || storage.isRemote || [...sources, ...tables].some(isUrl)) return undefined;
  const versions = tables.map(storedFileOf).map(versionAt);
  return keyOf(programVersion(), recipe, location, storage.uri, versions, [...tasks.values()]);
}

/** The key of one listed file among a whole build's inputs. */
export function inputKey(collection: string, store: Store, file: DataFile): string {
  const exact = formatOf(file) ? '' : metadataVersionOf(store, file);
  const rest = file.sidecars || file.version || file.sourcesVersion || file.isFolder ? JSON.stringify(file) : file.path;
  return `${file.size} ${Math.round(file.modified * 1000)} ${exact} ${collection} ${store.uri} ${rest}`;
}

/** The key of one written file among a whole build's outputs. */
export const outputKey = (file: string, version: string | undefined): string => `${version} ${file}`;

/** The key of anything else that this program computes from these values alone. */
export const valueKey = (...values: unknown[]): string => keyOf(programVersion(), ...values);
