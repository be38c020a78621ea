import type { TraceOptions } from '../../../shared/footprint/options.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { fitsGlob } from '../../../shared/values/glob.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { Scope } from '../../expressions/scope.ts';
import { Sidecars } from '../../expressions/sidecars.ts';
import { threaded } from '../../runtime/threaded.ts';
import { nameOf } from '../../storage/common/storage.ts';
import { openStorage } from '../../storage/open.ts';
import { filesOf, rastersOf, wholePathOf, type Job, type JobFile } from './job.ts';

type Tags = Record<string, string>;

export const sidecarTreeOf = (job: Job, sidecar: JobFile): Promise<unknown> => new Sidecars(job.store).tree(sidecar);

export const tagsOfFile = threaded(
  'tagsOfFile',
  async (store: Store, file: DataFile, options: TraceOptions): Promise<Tags> => {
    const { openDataset } = await import('../../formats/open.ts');
    const dataset = await openDataset({ storage: await openStorage(store), file }, { ...options, shape: 'extent' });
    dataset.close();
    return dataset.tags;
  },
);

export const headerTagsOf = (job: Job, { file, store }: JobFile, options: TraceOptions = {}): Promise<Tags> =>
  tagsOfFile(store ?? job.store, file, options);

/** An exact asset key takes precedence over a file name that happens to fit the glob. */
function chosen(files: JobFile[], glob: string): JobFile[] {
  const exact = files.filter(({ key }) => key === glob);
  return exact.length > 0
    ? exact
    : files.filter(({ key, file }) => fitsGlob(glob, key) || fitsGlob(glob, nameOf(file.path)));
}

const entryOf = (entries: Tags | undefined, name: string): string | undefined =>
  Object.entries(entries ?? {}).find(([key, value]) => value !== '' && key.toLowerCase() === name.toLowerCase())?.[1];

/** Is told what an expression reads. */
export interface Watcher {
  /** Returns the tree that the expression is to see. */
  sidecar(file: JobFile, tree: unknown): unknown;
  tag(raster: JobFile, name: string): void;
  column(heading: string): void;
}

/** What a job's expressions can see. */
export function scopeOf(
  job: Job,
  recipe: ItemRecipe,
  tagsOf: (raster: JobFile) => Promise<Tags | undefined>,
  parsed = new Sidecars(job.store),
  watcher?: Watcher,
): Scope {
  const rasters: JobFile[] = rastersOf(job);
  const sidecars = [...filesOf(job).filter((file) => !rasters.includes(file)), ...(job.skipped ?? [])];
  return new Scope(
    recipe,
    { id: job.id, name: job.names ?? {}, path: wholePathOf(job.store, job.assets[0].file.path) },
    {
      async file(glob = '*') {
        const [sidecar] = chosen(sidecars, glob);
        return sidecar && watcher
          ? watcher.sidecar(sidecar, await parsed.tree(sidecar))
          : sidecar && parsed.tree(sidecar);
      },
      async tag(name = '', glob = '*') {
        for (const raster of chosen(rasters, glob)) {
          const value = entryOf(await tagsOf(raster), name);
          if (value === undefined) continue;
          watcher?.tag(raster, name);
          return value;
        }
        return undefined;
      },
      async column(heading = '') {
        const cell = entryOf(job.row, heading);
        if (cell !== undefined) watcher?.column(heading);
        return cell;
      },
    },
  );
}
