import type { Crs } from '../crs/crs.ts';
import type { Footprint } from '../footprint/fit.ts';
import type { Geometry } from '../geometry/geojson.ts';
import type { Box } from '../geometry/ring.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { described } from '../registry/registry.ts';
import type { StacAsset, StacDocument, StacLink } from '../stac/document.ts';
import { extensionsIn } from '../stac/extensions.ts';
import { STAC_VERSION } from '../stac/layout.ts';
import { crsFields, gridFields } from '../stac/projection.ts';
import type { Scene, SceneAsset, SceneFile } from './scene.ts';

export interface Item extends StacDocument {
  type: 'Feature';
  id: string;
  bbox: Box;
  geometry: Geometry;
  properties: Record<string, unknown>;
  assets: Record<string, StacAsset>;
  links: StacLink[];
}

export interface ItemSetting {
  recipe?: ItemRecipe;
  /** The footprint again in another CRS, for `proj:geometry`. */
  projected?: { crs: Crs; footprint: Footprint };
}

function fileFields({ size, checksum }: SceneFile, recipe: ItemRecipe): object {
  return { ...(recipe.file_size && size > 0 && { 'file:size': size }), ...(checksum && { 'file:checksum': checksum }) };
}

function assetsOf(asset: SceneAsset, grid: object, recipe: ItemRecipe): [string, StacAsset][] {
  const { key, href } = asset;
  const bands = asset.bands.map((band, i) => ({
    name: asset.bands.length === 1 && key !== 'data' ? key : `b${i + 1}`,
    ...band,
  }));
  const { fields: contents = bands.length > 0 ? { bands } : {}, index } = described(asset, key) ?? {};
  const data = {
    href,
    type: asset.mediaType,
    roles: ['data'],
    ...asset.fields,
    ...fileFields(asset, recipe),
    ...contents,
    ...grid,
  };
  return index ? [[key, data], index] : [[key, data]];
}

/** An Item that has no place yet: it has no links, and its assets' hrefs are plain absolute paths or URLs. */
export function makeItem(scene: Scene, footprint: Footprint, { recipe = {}, projected }: ItemSetting = {}): Item {
  const grids = scene.assets.map(({ trace }) => gridFields(trace.grid));
  const isOneGrid =
    !projected && grids.every((grid) => grid === grids[0] || JSON.stringify(grid) === JSON.stringify(grids[0]));
  const assets = scene.assets.flatMap((asset, i) => assetsOf(asset, isOneGrid ? {} : grids[i], recipe));
  for (const file of scene.companions ?? [])
    assets.push([file.key, { href: file.href, ...file.fields, ...fileFields(file, recipe) }]);
  const inProjected = projected && {
    ...crsFields(projected.crs),
    'proj:geometry': projected.footprint.geometry,
    'proj:bbox': projected.footprint.bbox,
  };
  const given = { ...recipe.properties, ...scene.properties };
  // A guessed time gives way to one that the recipe states, and to a range.
  const datetime = scene.isDateGuessed && 'start_datetime' in given ? null : scene.datetime;
  const properties = { datetime, ...given, ...(isOneGrid ? grids[0] : inProjected) };
  return {
    type: 'Feature',
    stac_version: STAC_VERSION,
    stac_extensions: extensionsIn([properties, ...assets.map(([, asset]) => asset)]),
    id: scene.id,
    collection: scene.collection || undefined,
    bbox: footprint.bbox,
    geometry: footprint.geometry,
    properties,
    assets: Object.fromEntries(assets),
    links: [],
  };
}
