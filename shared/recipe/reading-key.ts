import { templatesIn } from '../values/template.ts';
import type { AssetRule } from './asset-schema.ts';
import type { ItemRecipe } from './item-schema.ts';
import { describesProduct } from './item-traits.ts';
import { contestedConstants } from './precedence.ts';

function readPartOf(rule: AssetRule): unknown[] {
  const { match, keys, where, key, skip, open, required, roles, band, bands, fields } = rule;
  const read = [
    match,
    key,
    skip,
    open,
    required,
    roles,
    band?.nodata,
    bands?.[0]?.nodata,
    fields?.nodata,
    ...templatesIn(rule),
  ];
  return read.some((each) => each !== undefined) ? [[keys, where, read]] : [];
}

/**
 * A key for the settings under `item` that decide what is read from files. The other settings, such as a title or an
 * edit, are applied as Items are made.
 */
export function readingKeyOf(recipe: ItemRecipe = {}): string {
  const {
    properties,
    assets = [],
    links,
    edits: _edits,
    extended: _extended,
    extensions: _listed,
    centroid: _centroid,
    file_size: _size,
    proposed = [],
    ...read
  } = recipe;
  const seen = JSON.stringify([recipe.computed, recipe.values, assets]).includes('properties')
    ? properties
    : [properties?.datetime, properties?.start_datetime, properties?.end_datetime];
  const ranking = [proposed.filter((setting) => !setting.startsWith('properties.')), contestedConstants(recipe)];
  return JSON.stringify([
    read,
    describesProduct(recipe),
    assets.flatMap(readPartOf),
    templatesIn(links),
    seen,
    ranking,
  ]);
}
