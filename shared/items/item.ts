import type { Crs } from '../crs/crs.ts';
import type { Footprint } from '../footprint/fit.ts';
import { centroidOf } from '../geometry/centroid.ts';
import type { Geometry } from '../geometry/geojson.ts';
import type { Box } from '../geometry/ring.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { describesProduct } from '../recipe/item-traits.ts';
import type { StacAsset, StacDocument, StacLink } from '../stac/document.ts';
import { STAC_VERSION } from '../stac/layout.ts';
import { crsFields, gridFields } from '../stac/projection.ts';
import { extensionsFor } from '../validate/extensions.ts';
import { withResults } from '../values/template.ts';
import { assetsOfDraft } from './assets.ts';
import { assertValidEdit, editedItem, editOf } from './edits.ts';
import type { ItemDraft } from './item-draft.ts';
import { fieldsOfPhotos } from './photo-fields.ts';
import { editOfKeptAssets } from './required-assets.ts';

const CRS_FIELDS = ['proj:code', 'proj:wkt2'];
/** About a metre. */
const CENTROID_DECIMALS = 5;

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

/** Where rasters differ in their grids, as bands of several resolutions do, the CRS that they share is the Item's. */
function sharedGrid(grids: Record<string, unknown>[], recipe: ItemRecipe): Record<string, unknown> {
  const isShared = (key: string): boolean =>
    grids.every((grid) => JSON.stringify(grid[key]) === JSON.stringify(grids[0][key]));
  if (grids.length <= 1 || grids.every((grid) => JSON.stringify(grid) === JSON.stringify(grids[0])))
    return grids[0] ?? {};
  const crs = Object.entries(grids[0]).filter(([key]) => CRS_FIELDS.includes(key));
  return describesProduct(recipe) && CRS_FIELDS.every(isShared) ? Object.fromEntries(crs) : {};
}

/** An Item of one cube, table or point cloud, or of photos, is described in its properties, where searches and readers look. */
function liftedFields({ assets }: ItemDraft): Record<string, unknown> {
  const owns = assets.map(({ fields = {} }) => Object.entries(fields).filter(([key]) => /^(cube|table|pc):/.test(key)));
  const [only = [], ...others] = owns.filter(({ length }) => length > 0);
  return others.length > 0 ? {} : Object.assign(Object.fromEntries(only), fieldsOfPhotos(assets));
}

function centroidFields({ polygons }: Footprint): object {
  const [lon, lat] = centroidOf(polygons).map((degrees) => Number(degrees.toFixed(CENTROID_DECIMALS)));
  return { 'proj:centroid': { lat, lon } };
}

/** The recipe's constants with what was read for one Item, in which null takes away an end of a range. */
export function givenProperties(draft: ItemDraft, recipe: ItemRecipe = {}): Record<string, unknown> {
  const given: Record<string, unknown> = { ...recipe.properties, ...draft.properties };
  for (const end of ['start_datetime', 'end_datetime']) if (draft.properties?.[end] === null) delete given[end];
  return given;
}

export function withExtensions(item: Item, more: string[] = []): Item {
  return { ...item, stac_extensions: extensionsFor(item, more) };
}

/** An Item that has no place yet: it has no links to its catalog, and its assets' hrefs are plain absolute paths or URLs. */
export function makeItem(draft: ItemDraft, footprint: Footprint, { recipe = {}, projected }: ItemSetting = {}): Item {
  const grids = draft.assets.map(({ trace }) => gridFields(trace.grid));
  const shared = projected ? {} : sharedGrid(grids, recipe);
  const own = grids.map((grid) => Object.fromEntries(Object.entries(grid).filter(([key]) => !(key in shared))));
  const inProjected = projected && {
    ...crsFields(projected.crs),
    'proj:geometry': projected.footprint.geometry,
    'proj:bbox': projected.footprint.bbox,
  };
  const given = givenProperties(draft, recipe);
  // A guessed time gives way to one that the recipe states, and to a range.
  const datetime = draft.isDateGuessed && 'start_datetime' in given ? null : draft.datetime;
  const lifted = liftedFields(draft);
  const assets = Object.fromEntries(assetsOfDraft(draft, own, recipe, lifted));
  const item: Item = {
    type: 'Feature',
    stac_version: STAC_VERSION,
    stac_extensions: [],
    id: draft.id,
    collection: draft.collection || undefined,
    bbox: footprint.bbox,
    geometry: footprint.geometry,
    properties: {
      datetime,
      ...given,
      ...lifted,
      ...given,
      ...shared,
      ...inProjected,
      ...(recipe.centroid && centroidFields(footprint)),
    },
    assets,
    links: withResults(recipe.links ?? [], draft.results).filter(({ rel, href }) => rel && href),
  };
  const edit = editOf(recipe, draft.id);
  if (!edit) return withExtensions(item, recipe.extensions);
  const edited = editedItem(item, editOfKeptAssets(edit, assets, recipe, draft.assets[0]?.names), recipe.extensions);
  assertValidEdit(edited, draft.id, item.collection);
  return edited;
}
