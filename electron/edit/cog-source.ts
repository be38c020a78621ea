// The VRT that a COG is made from: the original's pixels, in the place that we read.
import fs from 'node:fs';
import path from 'node:path';
import { parseCrs } from '../../shared/crs/parse.ts';
import { toWkt2 } from '../../shared/crs/to-wkt2.ts';
import { toNative, type Grid } from '../../shared/footprint/trace.ts';
import { InputError } from '../../shared/problem.ts';
import type { Located } from '../datasets/dataset.ts';
import { gridOf } from '../datasets/georeference.ts';
import { readRpcFile } from '../datasets/rpc.ts';
import { haveSameTies, latticeOf, placesAlike } from '../datasets/same-place.ts';
import { rpcText, SIDECAR, sidecarText } from '../datasets/sidecars.ts';
import { namesLocalFiles } from '../formats/gdal/by-programs.ts';
import { hasGdal, translate } from '../formats/gdal/programs.ts';
import { writeRaw } from '../formats/gdal/raw.ts';
import { isVrtName } from '../formats/gdal/vrt-names.ts';
import { Vrt } from '../formats/gdal/vrt.ts';
import { redeflate } from '../formats/geotiff/redeflate.ts';
import { nameOf } from '../storage/common/storage.ts';
import { ANY_CRS, type Original, type Reading } from './cog-original.ts';

export interface CogSource {
  vrt: Vrt;
  /** The folder of the files that it names, where that is not its own. */
  folder?: string;
}

/** False also where the test meets something that we cannot read. */
function holds(test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function isTiedAs(vrt: Vrt, grid: Grid): boolean {
  const { transform, controlPoints, rpc } = vrt.georeference;
  const ties = grid.sensor ? { rpc } : { transform, controlPoints, crs: () => grid.crs };
  return holds(() => haveSameTies(grid, gridOf(...vrt.size, [ties], grid.sensor ? ANY_CRS : {})));
}

async function asGdalReads(located: Located, scratch: string, dataset?: string): Promise<CogSource> {
  let file = located.storage.localPath(located.file);
  if (!file) throw namesLocalFiles();
  const plain = path.join(fs.mkdtempSync(path.join(scratch, 'plain-')), path.basename(file));
  if (!(await hasGdal()) && (await redeflate(file, plain))) {
    for (const sidecar of located.file.sidecars ?? [])
      fs.copyFileSync(located.storage.uriOf(sidecar.path), path.join(path.dirname(plain), nameOf(sidecar.path)));
    file = plain;
  }
  const described = path.join(scratch, 'original.vrt');
  await translate(dataset ?? file, described, ['-of', 'VRT']);
  return { vrt: new Vrt(fs.readFileSync(described, 'utf8')), folder: path.dirname(file) };
}

/** Undefined where we cannot decode every pixel. */
async function asWeRead({ dataset, bands, noData }: Original, scratch: string): Promise<CogSource | undefined> {
  const pixels = dataset.slices?.(noData).pixels ?? (await dataset.pixels?.());
  if (pixels?.image.width !== dataset.grid.width) return undefined;
  // A cube has each attribute twice, once under GDAL's name for it.
  const tags = Object.entries(dataset.tags).filter(([key, value]) => value && !(`NC_GLOBAL#${key}` in dataset.tags));
  return { vrt: new Vrt(await writeRaw(pixels, bands, Object.fromEntries(tags), path.join(scratch, 'pixels.raw'))) };
}

/** GDAL reads the pixels where it can, since it also keeps the colours and the metadata. `dataset` is its name for a subdataset. */
async function pixelsFor(
  located: Located,
  original: Original | undefined,
  scratch: string,
  dataset?: string,
): Promise<CogSource> {
  if (!original) return asGdalReads(located, scratch, dataset);
  const isLocal = located.storage.localPath(located.file) !== undefined;
  if (!original.dataset.slices) {
    const hasPrograms = await hasGdal();
    // Run by itself, the built-in GDAL sees only one folder, and opens no table of a file.
    const isOurs =
      !isLocal ||
      (!dataset && (original.dataset.layerRows || located.file.part?.layer)) ||
      (!hasPrograms && isVrtName(located.file.path));
    const ours = isOurs && (await asWeRead(original, scratch));
    return (
      ours ||
      asGdalReads(located, scratch, dataset).catch(
        async (error: unknown) => (!hasPrograms && (await asWeRead(original, scratch))) || Promise.reject(error),
      )
    );
  }
  const isWhole = isLocal && !located.file.isFolder && !located.file.part && (await hasGdal());
  const theirs = isWhole ? await asGdalReads(located, scratch, dataset).catch(() => undefined) : undefined;
  // GDAL's drivers turn a cube's rows each their own way. Only the same transform shows that they lie as ours do.
  const isAlike = theirs?.vrt.bands.length === original.bands.length && isTiedAs(theirs.vrt, original.dataset.grid);
  return isAlike ? theirs : (await asWeRead(original, scratch))!;
}

async function tie(vrt: Vrt, located: Located, grid: Grid): Promise<void> {
  if (isTiedAs(vrt, grid)) return;
  const rpc = grid.sensor && (await rpcText(located));
  if (rpc) vrt.setRpc(readRpcFile(rpc));
  else if (grid.bend) vrt.setControlPoints(latticeOf(grid).map((pixel) => ({ pixel, ground: toNative(grid, pixel) })));
  else vrt.setTransform(grid.transform);
}

/** The words of the file, or else of the user, are preferred to ours, since they may say more, such as a vertical datum. */
function srsFor(grid: Grid, texts: (string | undefined)[]): string {
  const { epsg } = grid.crs;
  const isSame = (text: string): boolean => {
    const crs = parseCrs(text);
    return crs.epsg === epsg && placesAlike(grid, crs);
  };
  // A text that we matched to a code without its naming one may not be matched by others.
  const isNamed = (text: string): boolean => !epsg || new RegExp(`EPSG\\W+${epsg}\\b`, 'i').test(text);
  const own = texts.find((text) => text && isNamed(text) && holds(() => isSame(text)));
  return own ?? (epsg ? `EPSG:${epsg}` : toWkt2(grid.crs));
}

export async function sourceFor(
  located: Located,
  original: Original | undefined,
  reading: Reading,
  scratch: string,
  dataset?: string,
): Promise<CogSource> {
  const source = await pixelsFor(located, original, scratch, dataset);
  const { vrt } = source;
  const own = vrt.srs;
  const prj = (await sidecarText(located, SIDECAR.prj))?.trim() || undefined;
  const grid = original?.dataset.grid;
  if (grid) await tie(vrt, located, grid);
  if (grid?.sensor) return source;
  const given = reading.crs?.replace(/^\d+$/, 'EPSG:$&');
  const srs = original?.hasCrs
    ? srsFor(grid!, [own, prj, given])
    : ((reading.force_crs ? given : undefined) ?? own ?? prj ?? given);
  if (srs && srs !== vrt.srs) vrt.setSrs(srs);
  return source;
}
