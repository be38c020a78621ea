import { DEFAULT_PRECISION, fitModeOf, type FootprintOptions } from '../footprint/options.ts';
import { assetsOf, type StacDocument } from '../stac/document.ts';
import { nodataOfBand, statedNodataOf } from '../stac/nodata.ts';
import { isQualityLayer } from './quality.ts';

/** The property in which an Item says how its footprint was made, where that need not follow its valid pixels. */
export const FOOTPRINT_FIELD = 'stacsmith:footprint';

/** The options that are not at their defaults, and the keys of the assets that were traced. */
export type FootprintRecord = FootprintOptions & { assets?: string[] };

/** In the order in which they are written. `dst_crs` and `encoding` have no part in the geometry. */
const DEFAULTS: Record<keyof Omit<FootprintOptions, 'dst_crs' | 'encoding'>, unknown> = {
  shape: 'hull',
  no_data: undefined,
  bands: [1],
  holes: false,
  min_area: 0,
  crs: undefined,
  force_crs: false,
  subdataset: undefined,
  fit: undefined,
  max_error: '1px',
  bias: 'balanced',
  precision: DEFAULT_PRECISION,
  densification_factor: undefined,
  densification_distance: undefined,
  simplify_tolerance: undefined,
  max_vertices: undefined,
  merge: 'first',
  antimeridian: 'split',
};

/** True when these options, which are not defaults, can give a footprint that the files alone do not explain. */
function mayStray(options: FootprintOptions): boolean {
  const { shape, bands, min_area, crs, subdataset, max_error, bias, precision, max_vertices, merge } = options;
  return (
    shape === 'extent' ||
    merge === 'intersection' ||
    Array.isArray(bands) ||
    fitModeOf(options) === 'manual' ||
    (precision ?? DEFAULT_PRECISION) < DEFAULT_PRECISION ||
    [min_area, crs, subdataset, max_error, bias, max_vertices].some((value) => value !== undefined)
  );
}

/** Undefined for the usual footprint, which needs no explaining. `keys` name the assets that were traced. */
export function recordOf(item: StacDocument, options: FootprintOptions, keys: string[]): FootprintRecord | undefined {
  const own: FootprintOptions = Object.fromEntries(
    Object.entries(DEFAULTS).flatMap(([key, usual]) => {
      const value = options[key as keyof FootprintOptions];
      return value === undefined || String(value) === String(usual) ? [] : [[key, value]];
    }),
  );
  if (own.fit === fitModeOf({ ...own, fit: undefined })) delete own.fit;
  const assets = assetsOf(item);
  const traced = assets.filter(([key]) => keys.includes(key));
  const hidesNodata =
    own.no_data !== undefined && traced.some(([, asset]) => nodataOfBand(statedNodataOf(asset), 0) !== own.no_data);
  const isOfQuality = assets.length > 1 && traced.some(([key, { roles }]) => isQualityLayer(key, roles));
  return mayStray(own) || hidesNodata || isOfQuality ? { ...own, assets: keys } : undefined;
}
