import type { Crs } from '../crs/crs.ts';
import type { Footprint } from '../footprint/fit.ts';
import type { Geometry } from '../geometry/geojson.ts';
import type { Box } from '../geometry/ring.ts';
import { hrefFrom } from './hrefs.ts';
import { link, STAC_VERSION, type Link } from './layout.ts';
import { crsFields, gridFields, PROJECTION_SCHEMA } from './projection.ts';
import type { Scene, SceneAsset } from './scene.ts';

export interface Item {
  type: 'Feature';
  stac_version: string;
  stac_extensions: string[];
  id: string;
  collection: string;
  bbox: Box;
  geometry: Geometry;
  properties: { datetime: string } & Record<string, unknown>;
  assets: Record<string, { href: string } & Record<string, unknown>>;
  links: Link[];
}

export interface ItemSetting {
  /** The catalog's folder. Local assets are linked relative to it, or by absolute path without it. */
  destination?: string;
  /** The footprint again in another CRS, for `proj:geometry`. */
  projected?: { crs: Crs; footprint: Footprint };
}

const RASTER_SCHEMA = 'https://stac-extensions.github.io/raster/v2.0.0/schema.json';

function isScaled({ bands }: SceneAsset): boolean {
  return bands.some((band) => (band['raster:scale'] ?? band['raster:offset']) !== undefined);
}

export function makeItem(scene: Scene, footprint: Footprint, { destination, projected }: ItemSetting = {}): Item {
  const folder = destination && `${destination}/${scene.collection}/${scene.id}`;
  const grids = scene.assets.map(({ trace }) => gridFields(trace.grid));
  const isOneGrid =
    !projected && grids.every((grid) => grid === grids[0] || JSON.stringify(grid) === JSON.stringify(grids[0]));
  const assets = scene.assets.map((asset, i) => {
    const bands = asset.bands.map((band, index) => ({
      name: asset.bands.length === 1 && asset.key !== 'data' ? asset.key : `b${index + 1}`,
      ...band,
    }));
    return [
      asset.key,
      {
        href: hrefFrom(folder, asset.href),
        type: asset.mediaType,
        roles: ['data'],
        bands,
        ...(isOneGrid ? {} : grids[i]),
      },
    ];
  });
  const inProjected = projected && {
    ...crsFields(projected.crs),
    'proj:geometry': projected.footprint.geometry,
    'proj:bbox': projected.footprint.bbox,
  };
  return {
    type: 'Feature',
    stac_version: STAC_VERSION,
    stac_extensions: scene.assets.some(isScaled) ? [PROJECTION_SCHEMA, RASTER_SCHEMA] : [PROJECTION_SCHEMA],
    id: scene.id,
    collection: scene.collection,
    bbox: footprint.bbox,
    geometry: footprint.geometry,
    properties: { datetime: scene.datetime, ...(isOneGrid ? grids[0] : inProjected) },
    assets: Object.fromEntries(assets),
    links: [
      link('root', '../../catalog.json'),
      link('parent', '../collection.json'),
      link('collection', '../collection.json'),
    ],
  };
}
