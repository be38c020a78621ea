import { isObject } from '../stac/document.ts';
import { proposedIn } from './precedence.ts';
import type { CollectionRecipe } from './schema.ts';

type Fields = Record<string, unknown>;

/** The lists in which a recipe's entries follow the preset's. Any other list takes the place of the preset's. */
const APPENDED = new Set(['assets', 'links', 'extensions', 'lookups']);

export const isPresetFile = (name: string): boolean => /[\\/]|\.(ya?ml|json)$/i.test(name);

function extended(base: Fields, own: Fields): Fields {
  const merged = { ...base };
  for (const [key, value] of Object.entries(own)) {
    const before = base[key];
    if (Array.isArray(before) && Array.isArray(value) && APPENDED.has(key)) merged[key] = [...before, ...value];
    else if (isObject(before) && isObject(value) && key !== 'table')
      merged[key] = key === 'item' ? extended(before, value) : { ...before, ...value };
    else if (value !== undefined) merged[key] = value;
  }
  return merged;
}

/** A collection merged with its preset, less the preset's settings for where files are and what tasks run on them. */
export function withPreset({ preset: _, ...own }: CollectionRecipe, preset: CollectionRecipe): CollectionRecipe {
  const { chunk_storage: _chunks, tasks: _tasks, upload_options: _upload, item = {}, ...base } = preset;
  const merged = extended({ ...base, item }, own) as CollectionRecipe;
  return { ...merged, item: { ...merged.item, proposed: proposedIn(merged.item!, item, own.item) } };
}
