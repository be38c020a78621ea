import type { TraceOptions } from '../../shared/footprint/options.ts';
import { FOOTPRINT_FIELD, type FootprintRecord } from '../../shared/items/footprint-record.ts';
import { hasCode, Unplaced } from '../../shared/problem.ts';
import { footprintSchema } from '../../shared/recipe/footprint-schema.ts';
import { isObject, type StacAsset, type StacDocument } from '../../shared/stac/document.ts';
import type { Located, NamedPart, Part } from '../datasets/dataset.ts';
import { openDataset, type OpenDataset } from '../formats/open.ts';
import { Clues, meaningOf, type Meaning } from './meant-part.ts';

/** The options that say where a file lies and which dataset of it is meant. */
export type Opening = Pick<TraceOptions, 'crs' | 'force_crs' | 'subdataset'>;

/** An asset's file as its Item means it. */
export interface OpenAsset extends Omit<Meaning, 'part'> {
  /** The file, with the part that the Item means. Where there is a doubt, the whole file. */
  located: Located;
  dataset: OpenDataset;
  opening: Opening;
  /** True when the file has no CRS, and the one that the Item states has placed it. */
  isCrsBorrowed: boolean;
}

const SIDE_ROLES = ['archive', 'thumbnail', 'overview', 'metadata', 'graphic', 'index'];

/** True for an asset whose roles say that it is about the data, and holds none. */
export const isAside = ({ roles }: StacAsset): boolean =>
  Array.isArray(roles) && !roles.includes('data') && roles.some((role) => SIDE_ROLES.includes(role));

/** True when a file was read and has nothing to add to a footprint. After any other failure, it may have. */
export const showsNoGround = (error: unknown): boolean =>
  hasCode(error, 'not-geospatial', 'no-valid-pixels', 'no-georeference', 'no-features');

/**
 * The footprint options that an Item records. Undefined where it has none, or has some that a recipe could not have
 * given.
 */
export function footprintRecordOf({ properties }: StacDocument): FootprintRecord | undefined {
  const record = properties?.[FOOTPRINT_FIELD];
  if (!isObject(record)) return undefined;
  const { data: options } = footprintSchema.safeParse(record);
  return options && { ...options, assets: Array.isArray(record.assets) ? record.assets.map(String) : undefined };
}

export function statedCrsOf(holder: Record<string, unknown> = {}): string | undefined {
  const { 'proj:code': code, 'proj:epsg': epsg, 'proj:wkt2': wkt } = holder;
  return [code, epsg && `EPSG:${String(epsg)}`, wkt].find((each): each is string => typeof each === 'string');
}

/** What is `given` outranks what the Item records, and `lastCrs` is for a file that neither places. The caller closes the dataset. */
export async function openAsset(
  item: StacDocument,
  asset: StacAsset,
  whole: Located,
  given: Opening & { lastCrs?: string } = {},
): Promise<OpenAsset> {
  const record = footprintRecordOf(item) ?? {};
  const { crs, force_crs } = given.crs ? given : record;
  const opening: Opening = { crs, force_crs, subdataset: given.subdataset ?? record.subdataset };
  const locate = (part?: Part): Located => ({ ...whole, file: { ...whole.file, part } });
  const open = (part?: Part): Promise<OpenDataset> => openDataset(locate(part), { ...opening, shape: 'extent' });
  const stepsOf = async (part: Part): Promise<NamedPart[]> => {
    const variable = await open(part);
    return variable.parts!('time').finally(variable.close);
  };
  // The Item's CRS is only the second try: given at once, it would outrank RPCs, and a cube's longitudes and latitudes.
  const dataset = await open().catch((error: unknown) => {
    const stated = statedCrsOf(asset) ?? statedCrsOf(item.properties) ?? given.lastCrs;
    if (crs || !stated || !(error instanceof Unplaced)) throw error;
    opening.crs = stated;
    return open();
  });
  const found = { opening, isCrsBorrowed: opening.crs !== crs };
  const clues = new Clues(item, asset, whole.file.path);
  const { part, ...doubts } = await meaningOf(clues, dataset, stepsOf).catch((error: unknown) => {
    dataset.close();
    throw error;
  });
  // A subdataset settles a doubt about layers and variables, and one that the user has just named outranks the Item's.
  const isSettled = opening.subdataset !== undefined && !(doubts.isOfPart && !dataset.layerRows);
  const meant = given.subdataset === undefined ? part : part?.time === undefined ? undefined : { time: part.time };
  if (!meant) return { ...found, ...(!isSettled && doubts), located: whole, dataset };
  dataset.close();
  return { ...found, located: locate(meant), dataset: await open(meant) };
}
