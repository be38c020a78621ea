import { fit } from '../../../shared/footprint/fit.ts';
import type { Box } from '../../../shared/geometry/ring.ts';
import type { Traced } from '../../../shared/items/item-draft.ts';
import type { Problem } from '../../../shared/problem.ts';
import { DATA_KINDS, type ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { Source } from '../../../shared/recipe/source-schema.ts';
import { formatOf } from '../../formats/names.ts';
import { isSidecar } from '../../formats/sidecars.ts';
import { readRaster } from '../../items/read-raster.ts';
import { sourcePathOf, wholePathOf, type Job } from '../../sources/common/job.ts';
import type { ListSetting } from '../../sources/common/listing.ts';
import { acceptsFor, isCompanion, isRaster } from '../../sources/files/accepts.ts';
import { jobsOf } from '../../sources/files/jobs.ts';
import { listCollection, type Found } from '../../sources/files/list-collection.ts';
import type { GroupSetting } from '../../sources/files/sort-files.ts';
import { openStorage } from '../../storage/open.ts';
import type { OverlapCheck, ListedFile } from '../names/families.ts';
import { isTiff, withPhotosSettled } from './photos.ts';

export type DeliveredFile = Found & ListedFile & { isData: boolean };

/** A source with more files is judged by this many, so that a bucket of millions need not be listed. */
const MAX_FILES = 20_000;
/** Past its first files, a quick look keeps only so many more of each form of name, which still finds a later product. */
const QUICK = { first: 1000, ofEachForm: 300 };
/**
 * The headers read to see whether an Item's files overlap, besides the last file's. Each may be a request to a bucket.
 */
const HEADERS_PER_ITEM = 6;
/** The intersection over union that two rasters of one Item reach. Bands come near 1, and adjacent tiles near 0. */
const MIN_OVERLAP = 0.5;

/** The intersection over union of two bboxes in degrees, either of which may cross the antimeridian. */
function overlapOf(a: Box, b: Box): number {
  const widthOf = ([west, , east]: Box): number => (east < west ? east + 360 : east) - west;
  const shift = 360 * Math.round((a[0] - b[0]) / 360);
  const across = Math.min(a[0] + widthOf(a), b[0] + shift + widthOf(b)) - Math.max(a[0], b[0] + shift);
  const shared = Math.max(0, across) * Math.max(0, Math.min(a[3], b[3]) - Math.max(a[1], b[1]));
  return shared / (widthOf(a) * (a[3] - a[1]) + widthOf(b) * (b[3] - b[1]) - shared);
}

/** The files of a source, with a cache of the headers that have been read. */
export class Delivery {
  private readonly headers = new Map<string, Promise<Traced | undefined>>();
  private readonly byPath: Map<string, DeliveredFile>;

  constructor(
    readonly files: DeliveredFile[],
    readonly isCutShort: boolean,
  ) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
  }

  static async list(
    source: Source,
    onProblem: (problem: Problem) => void,
    signal?: AbortSignal,
    isQuick = false,
    onListed?: ListSetting['onListed'],
  ): Promise<Delivery> {
    const found: Found[] = [];
    const forms = new Map<string, number>();
    let listed = 0;
    for await (const each of listCollection([source], {
      accepts: ({ path }) => !isSidecar(path),
      onProblem,
      include: DATA_KINDS,
      isSpokenFor: (_store, { path }) => isTiff(path),
      onListed,
      signal,
    })) {
      if (listed++ === MAX_FILES) break;
      if (isQuick && listed > QUICK.first) {
        const form = each.file.path.replace(/\d+/g, '0');
        if (forms.set(form, (forms.get(form) ?? 0) + 1).get(form)! > QUICK.ofEachForm) continue;
      }
      found.push(each);
    }
    const files = (await withPhotosSettled(found)).map((each): DeliveredFile => {
      const { store, file, options } = each;
      return {
        ...each,
        path: wholePathOf(store, file.path),
        depth: sourcePathOf(store, file.path).split('/').length - 1,
        isData: isRaster(file, options) && !isCompanion(file),
      };
    });
    return new Delivery(files, found.length < listed);
  }

  /** A raster's header. Undefined for a file that cannot be read, which a build will report. */
  headerOf(path: string): Promise<Traced | undefined> {
    const read = async ({ store, file }: Found): Promise<Traced> =>
      readRaster(
        { storage: await openStorage(store), file },
        { shape: 'extent' },
        { extras: { tags: true }, contents: formatOf(file)?.statesTimes },
      );
    const found = this.byPath.get(path);
    if (found && !this.headers.has(path))
      this.headers.set(
        path,
        read(found).catch(() => undefined),
      );
    return this.headers.get(path) ?? Promise.resolve(undefined);
  }

  readonly checkOverlap: OverlapCheck = async (files) => {
    const sample = files.filter(
      (_, i) => i % Math.ceil(files.length / HEADERS_PER_ITEM) === 0 || i === files.length - 1,
    );
    const boxes = (await Promise.all(sample.map(({ path }) => this.headerOf(path)))).flatMap((header) => {
      try {
        return header ? [fit([header.trace], {}).bbox] : [];
      } catch {
        return [];
      }
    });
    return boxes.length < 2 ? undefined : boxes.every((box) => overlapOf(boxes[0], box) >= MIN_OVERLAP);
  };

  /** The Items that a recipe makes of these files. */
  async jobsBy(recipe: ItemRecipe, siblings?: GroupSetting['siblings']): Promise<Job[]> {
    const jobs: Job[] = [];
    const accepts = acceptsFor(recipe);
    const found = this.files.filter(({ file, options }) => accepts(file, options));
    for await (const job of jobsOf(found, recipe, { onProblem: () => undefined, siblings })) jobs.push(job);
    return jobs;
  }
}
