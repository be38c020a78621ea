import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Band } from '../../shared/items/item-draft.ts';
import { hasCode, InputError, type Advice } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { safeId } from '../../shared/stac/ids.ts';
import type { Located } from '../datasets/dataset.ts';
import { hasTies } from '../datasets/georeference.ts';
import { probeRpc, SIDECAR, sidecarOf } from '../datasets/sidecars.ts';
import { filesReadFor, pathOf, subdatasetsOf } from '../formats/gdal/info.ts';
import { localPathOf } from '../formats/gdal/by-programs.ts';
import { hasGdal, translate } from '../formats/gdal/programs.ts';
import { writeRawMask } from '../formats/gdal/raw.ts';
import { filesOfVrt } from '../formats/gdal/vrt-sources.ts';
import type { Vrt } from '../formats/gdal/vrt.ts';
import { withoutExtension } from '../formats/names.ts';
import { openDataset } from '../formats/open.ts';
import { belongsTo } from '../formats/sidecars.ts';
import { chosenBands, parseNodata } from '../pixels/validity.ts';
import { nameOf, type FileEntry } from '../storage/common/storage.ts';
import { LocalStorage } from '../storage/local/local.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import { cannotKeep, checkCopy, validityOf } from './cog-check.ts';
import { assertApart, assertNoStaleSidecar } from './cog-guard.ts';
import { ANY_CRS, givenNodataOf, openOriginal, type Original, type Reading } from './cog-original.ts';
import { sourceFor, type CogSource } from './cog-source.ts';

export interface CogOptions extends Reading {
  /** The band to convert, counted from 1. Default: all. */
  band?: number;
  /** GDAL's creation options for a COG, over stactools' default profile. */
  profile?: Record<string, string>;
  onNote?(note: Advice): void;
}

/** A raster where it lies, and its copy on this machine where it needs and may have one. */
interface Input {
  given: Located;
  local: Located;
  /** Every file that GDAL reads it from. */
  files: string[];
}

interface Subdataset {
  name: string;
  /** The subdataset's path within the file. */
  variable: string;
  /** GDAL's name for it. */
  dataset?: string;
  isFlat: boolean;
}

/** GDAL would otherwise fill the rest of a JPEG that is cut short with grey, and succeed. */
const STRICT = { GDAL_ERROR_ON_LIBJPEG_WARNING: 'TRUE' };
const DEFAULT_PROFILE = { compress: 'deflate', blocksize: '512' };

/** A profile may come from a payload, so it is held to options that name no file and no address. */
const CREATION_OPTION =
  /^(blocksize|compress|level|quality|max_z_error|predictor|bigtiff|nbits|resampling|num_threads|sparse_ok|statistics|interleave|overviews|overview_(count|compress|quality|predictor|resampling))$/i;

async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-'));
  return work(folder).finally(() => fs.rmSync(folder, { recursive: true, force: true }));
}

function assertProfile({ profile = {} }: CogOptions): void {
  const [odd] =
    Object.entries(profile).find(([key, value]) => !CREATION_OPTION.test(key) || !/^[\w.]+$/.test(value)) ?? [];
  if (odd !== undefined)
    throw new InputError(
      `“${odd}” is not a creation option that can be set, or its value is not one word`,
      'Write it like compress=lzw.',
      'invalid-option',
    );
}

function creationFlagsOf(...profiles: Record<string, string>[]): string[] {
  const options = new Map(profiles.flatMap(Object.entries).map(([key, value]) => [key.toUpperCase(), value]));
  return [...options].flatMap(([key, value]) => ['-co', `${key}=${value}`]);
}

/** With every sidecar that a build would find: on a disk those in any letter case, and elsewhere the RPC file too. */
async function withAllSidecars({ storage, file }: Located): Promise<Located> {
  const known = file.sidecars ?? [];
  const name = nameOf(file.path);
  const found: (FileEntry | undefined)[] = [];
  const local = storage.localPath(file);
  if (local) {
    const beside = fs.readdirSync(path.dirname(local));
    const start = name.replace(/\.[^.]*$/, '').toLowerCase();
    for (const other of beside.filter((each) => each.toLowerCase().startsWith(start) && belongsTo(name, each)))
      found.push(await storage.stat(file.path.slice(0, -name.length) + other));
  } else if (!sidecarOf({ storage, file }, SIDECAR.rpc)) found.push(await probeRpc(storage, file.path));
  const more = found
    .filter((entry) => entry !== undefined)
    .filter((entry) => !known.some((each) => each.path === entry.path));
  return { storage, file: { ...file, sidecars: [...known, ...more] } };
}

async function inputOf(located: Located, scratch: string): Promise<Input> {
  if (located.file.isFolder) return { given: located, local: located, files: [] };
  const given = await withAllSidecars(located);
  const folder = fs.mkdtempSync(path.join(scratch, 'input-'));
  const own = given.storage.localPath(given.file);
  if (own) return { given, local: given, files: [...(await filesReadFor(own)), ...filesOfVrt(own)] };
  // What could name local files is not shown to gdal_translate. It stays where it lies, and we read its pixels.
  const isCopied = await localPathOf(given, folder).catch((error: unknown) =>
    hasCode(error, 'untrusted-input') ? false : Promise.reject(error),
  );
  if (!isCopied) return { given, local: given, files: [] };
  const storage = new LocalStorage(folder);
  const [entry, ...sidecars] = (await Promise.all(
    [given.file, ...given.file.sidecars!].map((each) => storage.stat(path.basename(nameOf(each.path)))),
  )) as FileEntry[];
  return { given, local: { storage, file: { ...entry, sidecars, part: given.file.part } }, files: [] };
}

/** The one nodata value that a GeoTIFF has for all its bands. Where we read none, it is GDAL's. */
function nodataFor(vrt: Vrt, original: Original | undefined, options: CogOptions): Band['nodata'] | string {
  const theirs = vrt.bands;
  const chosen = options.band ? [options.band - 1] : [...theirs.keys()].filter((at) => at === 0 || !theirs[at].isAlpha);
  const isRead = Boolean(original?.bands.length);
  const values = isRead
    ? chosen.map((at) => original!.bands[at]?.nodata)
    : chosen.flatMap((at) => givenNodataOf(options) ?? theirs[at].nodata ?? []);
  if (new Set(values).size > 1)
    throw cannotKeep(
      `nodata values, which differ from band to band (${values.map((value) => value ?? 'none').join(', ')})`,
      'Convert each band with --band, or give one value with --no-data.',
    );
  return values[0];
}

/** Makes the COG in the scratch folder, and returns its path once it is found to be true to the original. */
async function make(
  { vrt, folder }: CogSource,
  original: Original | undefined,
  options: CogOptions,
  scratch: string,
): Promise<string> {
  const { band, profile = {} } = options;
  if (band) chosenBands(vrt.bands.length, undefined, [band]);
  const nodata = nodataFor(vrt, original, options);
  // GDAL's own text is kept where it means the same, since a 64-bit value does not fit a number.
  const isOwn = vrt.bands.every(
    (each) => each.nodata !== undefined && Object.is(parseNodata(each.nodata), parseNodata(String(nodata))),
  );
  const isNewNodata = nodata !== undefined && !isOwn;
  const file = path.join(scratch, 'cog.tif');
  const run = async (isRemasked: boolean): Promise<void> => {
    const described = path.join(scratch, 'cog.vrt');
    fs.writeFileSync(described, vrt.text);
    fs.rmSync(file, { force: true });
    const flags = [
      // The original's overviews were made with its own nodata and mask.
      ...creationFlagsOf(DEFAULT_PROFILE, isRemasked || isNewNodata ? { overviews: 'ignore_existing' } : {}, profile),
      ...(band ? ['-b', String(band)] : []),
      ...(band && !original && vrt.bands.at(-1)!.isAlpha ? ['-mask', `mask,${band}`] : []),
      ...(isNewNodata ? ['-a_nodata', String(nodata)] : []),
    ];
    await translate(described, file, ['-of', 'COG', ...flags], STRICT, folder);
  };
  const valid = original && (await validityOf(original, band));
  await run(false);
  if (!original || (await checkCopy(file, original, nodata, valid))) return file;
  // One band has lost its alpha, say, or a lossy codec has blurred the nodata. A mask outranks both.
  fs.writeFileSync(path.join(scratch, 'mask.vrt'), writeRawMask(valid!, ...vrt.size, path.join(scratch, 'mask.raw')));
  vrt.setMask('mask.vrt');
  await run(true);
  if (await checkCopy(file, original, nodata, valid)) return file;
  throw cannotKeep('mask', 'Try another compression, or convert each band with --band.');
}

function noteOnPlace({ georeference, srs }: Vrt): Advice | undefined {
  if (georeference.rpc) return undefined;
  if (!hasTies(georeference))
    return {
      code: 'no-georeference',
      cause: 'nothing ties its pixels to the ground, so the COG has no place',
      fix: 'Add a world file, or control points.',
    };
  return srs
    ? undefined
    : {
        code: 'no-crs',
        cause: 'it has no CRS, so the COG has none',
        fix: 'Supply one with --crs, such as EPSG:32632.',
      };
}

async function convert(
  { given, local, files }: Input,
  destination: Store,
  options: CogOptions,
  part?: Subdataset,
): Promise<string> {
  const { store, name } = parentOf(destination);
  const storage = await openStorage(store);
  assertApart(storage, name, given, files);
  await assertNoStaleSidecar(storage, name);
  const original = await openOriginal(local, { ...options, subdataset: part?.variable ?? options.subdataset }).catch(
    (error: unknown) => {
      // GDAL also lists coordinates and their bounds, which have no place.
      if (part?.dataset && hasCode(error, 'no-such-subdataset')) return undefined;
      throw error;
    },
  );
  return inScratch(async (scratch) => {
    const source = await sourceFor(local, original, options, scratch, part?.dataset);
    await storage.write(name, { file: await make(source, original, options, scratch) });
    const note = noteOnPlace(source.vrt);
    if (note) options.onNote?.(part ? { ...note, cause: `in ${part.name}, ${note.cause}` } : note);
    return storage.uriOf(name);
  }).finally(() => original?.dataset.close());
}

/** Writes a raster as a Cloud-Optimized GeoTIFF with the place, nodata and mask that we read, and returns its URI. */
export async function cogify(located: Located, destination: Store, options: CogOptions = {}): Promise<string> {
  assertProfile(options);
  return inScratch(async (scratch) => {
    const input = await inputOf(located, scratch);
    const wanted = located.file.part ? undefined : options.subdataset;
    const listed = wanted ? await subdatasetsIn(input.local) : [];
    return convert(
      input,
      destination,
      options,
      listed.find((each) => isCalled(each, wanted!)),
    );
  });
}

const isCalled = ({ name, variable }: Subdataset, wanted: string): boolean =>
  name === wanted || variable === wanted || name.endsWith(`_${wanted}`);

/**
 * A file's subdatasets, as GDAL lists them. Where GDAL lists none or is absent, they are the variables or tile tables that we read.
 */
async function subdatasetsIn(located: Located): Promise<Subdataset[]> {
  const local = !located.file.isFolder && located.storage.localPath(located.file);
  const listed = local && (await hasGdal()) ? await subdatasetsOf(local) : [];
  if (listed.length > 0) return listed.map((each) => ({ ...each, variable: pathOf(each.dataset) }));
  const whole = await openDataset(located, { ...ANY_CRS, shape: 'extent' });
  const by = 'grid' in whole && whole.layerRows ? 'table' : 'variable';
  const parts = await Promise.resolve(whole.parts?.(by)).finally(whole.close);
  const found: Subdataset[] = [];
  for (const { name } of parts ?? []) {
    const { bands, close } = await openDataset(located, { ...ANY_CRS, subdataset: name });
    close();
    found.push({
      name: pathOf(name).replace(/[/ ]/g, '_'),
      variable: name,
      isFlat: by === 'table' || bands.length === 1,
    });
  }
  return found;
}

/** Writes FILE_NAME.tif in a folder for each subdataset of two dimensions, or for those named. Returns their URIs by name. */
export async function cogifySubdatasets(
  located: Located,
  destination: Store,
  wanted: string[],
  options: CogOptions & { onFailure?(name: string, error: unknown): void } = {},
): Promise<Record<string, string>> {
  assertProfile(options);
  return inScratch(async (scratch) => {
    const input = await inputOf(located, scratch);
    const all = await subdatasetsIn(input.local);
    const choices = `Choose with --subdataset from: ${all.map(({ name }) => name).join(', ')}.`;
    const missing = wanted.find((each) => !all.some((part) => isCalled(part, each)));
    if (all.length === 0)
      throw new InputError('it has no subdatasets', 'Convert it as one raster.', 'no-such-subdataset');
    if (missing) throw new InputError(`it has no subdataset “${missing}”`, choices, 'no-such-subdataset');
    const chosen = all.filter((part) =>
      wanted.length > 0 ? wanted.some((each) => isCalled(part, each)) : part.isFlat,
    );
    if (chosen.length === 0)
      throw new InputError('it has no subdataset of two dimensions', choices, 'no-such-subdataset');
    const written: Record<string, string> = {};
    for (const part of chosen) {
      const uri = `${destination.uri.replace(/\/+$/, '')}/${withoutExtension(nameOf(located.file.path))}_${safeId(part.name)}.tif`;
      try {
        written[part.name] = await convert(input, { ...destination, uri }, options, part);
      } catch (error) {
        if (!options.onFailure) throw error;
        options.onFailure(part.name, error);
      }
    }
    return written;
  });
}
