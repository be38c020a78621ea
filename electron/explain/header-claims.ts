import type { Claim, Origin } from '../../shared/explain/explanation.ts';
import type { FootprintOptions } from '../../shared/footprint/options.ts';
import type { DraftAsset, DraftFile } from '../../shared/items/item-draft.ts';
import { gridFields } from '../../shared/stac/projection.ts';
import { readRaster } from '../items/read-raster.ts';
import type { Job } from '../sources/common/job.ts';
import { openStorage } from '../storage/open.ts';

/** What a file says with no setting applied to it. */
export interface Header {
  origin: Origin;
  /** The `proj:` fields. A file with no CRS of its own has none. */
  grid: Record<string, unknown>;
  nodata: unknown[];
}

export const headerOrigin = ({ path, sidecars }: DraftFile): Origin => ({ kind: 'header', file: path, sidecars });

/** A raster's header. It is read again where a setting may have replaced its CRS or its nodata. */
export async function headerOf(
  job: Job,
  asset: DraftAsset,
  options: FootprintOptions,
  mayReplaceNodata: boolean,
): Promise<Header> {
  const { crs, no_data, subdataset } = options;
  const origin = headerOrigin(asset);
  const { file, store = job.store } = job.assets.find(({ key }) => key === asset.key)!;
  const read = async (assumed?: string): Promise<Pick<DraftAsset, 'trace' | 'bands'> | undefined> =>
    readRaster({ storage: await openStorage(store), file }, { shape: 'extent', subdataset, crs: assumed }).catch(
      () => undefined,
    );
  const isReplaced = crs !== undefined || (asset.bands.length > 0 && (no_data !== undefined || mayReplaceNodata));
  const own = isReplaced ? await read() : asset;
  const { bands } = own ?? (await read(crs)) ?? asset;
  return { origin, grid: own ? gridFields(own.trace.grid) : {}, nodata: bands.map(({ nodata }) => nodata) };
}

/** The claims for a `proj:` field of a raster, whose value is `made` once the footprint's settings apply. */
export function gridClaims({ origin, grid }: Header, field: string, made: unknown, { crs }: FootprintOptions): Claim[] {
  const isOfCrs = crs !== undefined && /^proj:(code|wkt2|projjson)$/.test(field);
  if (!isOfCrs || grid[field] === made) return [{ value: made, origins: [origin] }];
  return [
    { value: grid[field], origins: [origin] },
    { value: made, origins: [], setting: 'footprint.crs', author: 'recipe' },
  ];
}
