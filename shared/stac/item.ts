import type { Crs } from '../crs/crs.ts';
import type { Footprint } from '../footprint/fit.ts';
import type { Geometry } from '../geometry/geojson.ts';
import type { Box } from '../geometry/ring.ts';
import { layersOf } from '../grib/layers.ts';
import { SCHEMAS } from './extensions.ts';
import { hrefFrom } from './hrefs.ts';
import { link, STAC_VERSION, type Link } from './layout.ts';
import { crsFields, gridFields } from './projection.ts';
import type { Scene, SceneAsset } from './scene.ts';

export interface Item {
  type: 'Feature';
  stac_version: string;
  stac_extensions: string[];
  id: string;
  collection?: string;
  bbox: Box;
  geometry: Geometry;
  properties: { datetime: string } & Record<string, unknown>;
  assets: Record<string, { href: string } & Record<string, unknown>>;
  links: Link[];
}

export interface ItemSetting {
  /** The catalog's folder. Local assets are linked relative to it, or by absolute path without it. */
  destination?: string;
  /** For an Item that stands in no catalog, and so links to none. */
  isLoose?: boolean;
  /** The footprint again in another CRS, for `proj:geometry`. */
  projected?: { crs: Crs; footprint: Footprint };
}

export const INDEX_ASSET = { type: 'text/plain', roles: ['index'], title: 'Index file' };

function isScaled({ bands }: SceneAsset): boolean {
  return bands.some((band) => (band['raster:scale'] ?? band['raster:offset']) !== undefined);
}

function assetsOf(asset: SceneAsset, folder: string | undefined, grid: object): [string, Item['assets'][string]][] {
  const { key, grib } = asset;
  const bands = asset.bands.map((band, index) => ({
    name: asset.bands.length === 1 && key !== 'data' ? key : `b${index + 1}`,
    ...band,
  }));
  const contents = grib ? { 'grib:layers': layersOf(grib) } : { bands };
  const data = {
    href: hrefFrom(folder, asset.href),
    type: asset.mediaType,
    roles: ['data'],
    ...asset.fields,
    ...contents,
    ...grid,
  };
  if (!grib?.indexHref) return [[key, data]];
  const index = {
    href: hrefFrom(folder, grib.indexHref),
    ...INDEX_ASSET,
    ...(grib.indexHref.endsWith('.index') && { type: 'application/x-ndjson' }),
  };
  return [
    [key, data],
    [key === 'data' || key === 'grib' ? 'index' : `${key}_index`, index],
  ];
}

function extensionsOf({ assets, properties = {} }: Scene): string[] {
  const used = [
    SCHEMAS.proj,
    assets.some(isScaled) && SCHEMAS.raster,
    'forecast:reference_datetime' in properties && SCHEMAS.forecast,
  ];
  return used.filter((schema) => schema !== false);
}

export function makeItem(
  scene: Scene,
  footprint: Footprint,
  { destination, isLoose, projected }: ItemSetting = {},
): Item {
  const folder = destination && `${destination}/${scene.collection}/${scene.id}`;
  const grids = scene.assets.map(({ trace }) => gridFields(trace.grid));
  const isOneGrid =
    !projected && grids.every((grid) => grid === grids[0] || JSON.stringify(grid) === JSON.stringify(grids[0]));
  const assets = scene.assets.flatMap((asset, i) => assetsOf(asset, folder, isOneGrid ? {} : grids[i]));
  const inProjected = projected && {
    ...crsFields(projected.crs),
    'proj:geometry': projected.footprint.geometry,
    'proj:bbox': projected.footprint.bbox,
  };
  return {
    type: 'Feature',
    stac_version: STAC_VERSION,
    stac_extensions: extensionsOf(scene),
    id: scene.id,
    collection: scene.collection || undefined,
    bbox: footprint.bbox,
    geometry: footprint.geometry,
    properties: { datetime: scene.datetime, ...scene.properties, ...(isOneGrid ? grids[0] : inProjected) },
    assets: Object.fromEntries(assets),
    links: isLoose
      ? []
      : [
          link('root', '../../catalog.json'),
          link('parent', '../collection.json'),
          link('collection', '../collection.json'),
        ],
  };
}
