import type { TileAddress } from '../../shared/api/messages.ts';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Look } from '../../shared/items/look.ts';
import { named } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import type { DataFile, Sketch } from '../datasets/dataset.ts';
import { openDataset, type OpenDataset } from '../formats/open.ts';
import { Painter } from '../pixels/view/painter.ts';
import { Picture, type Shown } from '../pixels/view/picture.ts';
import { Sampler } from '../pixels/view/sampler.ts';
import { thumbnailOf } from '../pixels/view/thumbnail.ts';
import { tileOf } from '../pixels/view/tile.ts';
import { nameOf } from '../storage/common/storage.ts';
import { openStorage } from '../storage/open.ts';

export interface StoredFile {
  store: Store;
  file: DataFile;
}

export interface LocatedSubject {
  /** The files stay open for as long as this is the same. */
  key: string;
  options: TraceOptions;
  look?: Look;
  /** The file of each of the look's channels, or with no look the one file. */
  files: StoredFile[];
}

/** A map tile as RGBA, or the whole subject as a PNG with a longer side of so many pixels. */
export type Drawing = { tile: TileAddress; showsMask: boolean } | { side: number };

const KEPT_BYTES = 256 << 20;

// A thread draws one subject at a time, and is asked for one drawing at a time.
const datasets: OpenDataset[] = [];
let open: { key: string; picture?: Picture } | undefined;

const naming =
  ({ file }: StoredFile) =>
  (error: unknown): Promise<never> =>
    Promise.reject(named(nameOf(file.path), error));

/** `side` is given for a picture of the whole, in which a photo is shown upright and not as it lies on the ground. */
async function drawableOf(dataset: OpenDataset, side?: number): Promise<Partial<Sketch> | undefined> {
  if ('grid' in dataset) return { grid: dataset.grid, pixels: await dataset.pixels?.() };
  return side && dataset.picture ? dataset.picture(side) : dataset.sketch?.();
}

async function shownOf(
  { options, look, files }: LocatedSubject,
  at: number,
  side?: number,
): Promise<Shown | undefined> {
  const [{ store, file }, channel] = [files[at], look?.channels[at]];
  const dataset = await openDataset({ storage: await openStorage(store), file }, options);
  datasets.push(dataset);
  const { grid, pixels } = (await drawableOf(dataset, side)) ?? {};
  if (!grid || !pixels) return undefined;
  const ruled = channel?.nodata === dataset.bands[0]?.nodata ? undefined : channel?.nodata;
  const masking = { ...options, no_data: options.no_data ?? ruled };
  return { grid, painter: new Painter(pixels, masking, new Sampler(KEPT_BYTES / files.length)) };
}

async function pictureOf(subject: LocatedSubject, side?: number): Promise<Picture | undefined> {
  const { look, files } = subject;
  const shown: Shown[] = [];
  for (const [at, file] of files.entries()) {
    const first = look?.channels.findIndex(({ asset }) => asset === look.channels[at].asset) ?? at;
    const own = shown[first] ?? (await shownOf(subject, at, side).catch(naming(file)));
    if (!own) return undefined;
    shown.push(own);
  }
  return new Picture(shown, look);
}

/** Undefined where the subject has no pixels of its own. Only a thread of `Tiles` calls this. */
export async function drawSubject(subject: LocatedSubject, drawing: Drawing): Promise<Uint8Array | undefined> {
  const side = 'side' in drawing ? drawing.side : undefined;
  const key = `${subject.key} ${side}`;
  if (open?.key !== key) {
    open = undefined;
    for (const dataset of datasets.splice(0)) dataset.close();
    open = { key, picture: await pictureOf(subject, side) };
  }
  if (!open.picture) return undefined;
  const drawn: Promise<ArrayLike<number>> =
    'side' in drawing ? thumbnailOf(open.picture, drawing.side) : tileOf(open.picture, drawing.tile, drawing.showsMask);
  return new Uint8Array(await drawn.catch(naming(subject.files.at(-1)!)));
}
