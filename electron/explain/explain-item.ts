import type { Crs } from '../../shared/crs/crs.ts';
import type { Claim, Explanation, Origin } from '../../shared/explain/explanation.ts';
import type { FootprintOptions } from '../../shared/footprint/options.ts';
import { countedTraces } from '../../shared/footprint/spots.ts';
import { rulingFor } from '../../shared/items/asset-rules.ts';
import { editOf } from '../../shared/items/edits.ts';
import { fitItem, tracesOf } from '../../shared/items/fit-item.ts';
import type { DraftAsset, ItemDraft } from '../../shared/items/item-draft.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { describesProduct } from '../../shared/recipe/item-traits.ts';
import { assetsOf, type StacDocument } from '../../shared/stac/document.ts';
import { isTemplate, withPartsAsExpressions } from '../../shared/values/template.ts';
import { Sidecars } from '../expressions/sidecars.ts';
import type { Job } from '../sources/common/job.ts';
import { sourceOf } from '../sources/registry.ts';
import { assetClaims, flatFields } from './asset-claims.ts';
import { authorshipOf, type Written } from './authors.ts';
import { Claims, editClaim } from './claims.ts';
import type { Evidence } from './evidence.ts';
import { traced } from './expression-origins.ts';
import { headerOf, type Header } from './header-claims.ts';
import { propertyClaims } from './property-claims.ts';

export type ItemExplanation = Omit<Explanation, 'laterTasks'>;

export interface ItemMaking {
  job: Job;
  draft: ItemDraft;
  recipe?: ItemRecipe;
  written: Written;
  options: FootprintOptions;
  crs?: Crs;
  /** The Item, where tasks have made it. */
  made?: StacDocument;
}

async function evidenceOf({ job, draft, recipe = {}, written, options, crs, made }: ItemMaking): Promise<Evidence> {
  const under = (setting: ItemRecipe, from = draft): StacDocument =>
    made ?? fitItem(from, options, { recipe: setting, crs }).item;
  const statesNodata = (asset: DraftAsset): boolean =>
    JSON.stringify([recipe.properties, rulingFor(recipe.assets, asset, asset.usualKey)]).includes('"nodata"');
  const headers = new Map<string, Header>();
  for (const asset of draft.assets) headers.set(asset.key, await headerOf(job, asset, options, statesNodata(asset)));
  const ruleless: ItemRecipe = { file_size: recipe.file_size, ...(describesProduct(recipe) && { assets: [] }) };
  const edit = (made ? undefined : editOf(recipe, draft.id)) ?? {};
  return {
    job,
    draft,
    recipe,
    written,
    options,
    headers,
    edit,
    assets: draft.assets,
    sidecars: new Sidecars(job.store),
    item: under(recipe),
    unedited: under({ ...recipe, edits: undefined }),
    bare: made ? { assets: {} } : under(ruleless, { ...draft, properties: undefined }),
  };
}

async function idClaim(evidence: Evidence): Promise<Claim> {
  const { job, recipe, written } = evidence;
  const ofName: Origin[] = [{ kind: 'file-name', file: job.assets[0].file.path }];
  const { id: template } = recipe;
  const setting = template === undefined ? recipe.pattern && 'pattern' : 'id';
  const { origins } = isTemplate(template)
    ? await traced(evidence, { properties: {} }, ({ scope }) => scope.evaluate('id', withPartsAsExpressions(template)))
    : { origins: ofName };
  return { value: job.id, origins, expression: template, ...(setting && authorshipOf(written, recipe, setting)) };
}

async function geometryClaim(evidence: Evidence): Promise<Claim> {
  const { draft, recipe, written, options, unedited } = evidence;
  const { geometry: expression = '' } = recipe;
  if (draft.outline) {
    const { origins } = await traced(evidence, { properties: { ...unedited.properties } }, (values) =>
      values.outline(),
    );
    return { value: unedited.bbox, origins, expression, ...authorshipOf(written, recipe, 'geometry') };
  }
  const traces = countedTraces(tracesOf(draft), options);
  const merged = draft.assets.filter(({ isAside }) => !isAside).slice(0, traces.length);
  const kind = options.shape === 'extent' || traces[0].spots ? 'header' : 'pixels';
  return { value: unedited.bbox, origins: merged.map(({ path }) => ({ kind, file: path })), setting: 'footprint' };
}

/** Says where each value of an Item came from. The Item is made by the same `fitItem` as in a build. */
export async function explainItem(making: ItemMaking): Promise<ItemExplanation> {
  const evidence = await evidenceOf(making);
  const { job, draft, item, edit } = evidence;
  const otherwise: Origin = { kind: making.made ? 'tasks' : sourceOf(job).read ? 'archive-rules' : 'default' };
  const fields = new Claims();
  fields.add('id', await idClaim(evidence));
  if (edit.id) fields.add('id', editClaim(item.id));
  if (!making.made) fields.add('geometry', await geometryClaim(evidence));
  if (edit.geometry ?? edit.bbox) fields.add('geometry', editClaim(item.bbox));
  const assets: Explanation['assets'] = {};
  for (const [key, asset] of assetsOf(item))
    assets[key] = (await assetClaims(evidence, key)).explain(flatFields(asset), otherwise);
  return {
    id: String(item.id),
    collection: draft.collection,
    fields: fields.explain({ id: item.id, geometry: item.bbox }, otherwise),
    properties: (await propertyClaims(evidence)).explain(item.properties ?? {}, otherwise),
    assets,
  };
}
