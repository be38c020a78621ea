import { isObject } from '../stac/document.ts';
import { following, renamesBy } from './asset-keys.ts';
import { inherited, reconciled } from './inherited.ts';
import { proposedIn } from './precedence.ts';
import type { CollectionRecipe } from './schema.ts';
import { isAppended, isMerged } from './settings.ts';

type Fields = Record<string, unknown>;

export const isPresetFile = (name: string): boolean => /[\\/]|\.(ya?ml|json)$/i.test(name);

function extended(base: Fields, own: Fields): Fields {
  const merged = { ...base };
  for (const [key, value] of Object.entries(own)) {
    const before = base[key];
    if (Array.isArray(before) && isAppended(key, value)) merged[key] = [...before, ...value];
    else if (isObject(before) && isMerged(key, value))
      merged[key] = key === 'item' ? extended(before, value) : { ...before, ...value };
    else if (value !== undefined) merged[key] = value;
  }
  return merged;
}

/** A collection merged with its preset, less the preset's settings for where files are and what tasks run on them. */
export function withPreset({ preset: _, ...own }: CollectionRecipe, preset: CollectionRecipe): CollectionRecipe {
  const rekeyed = renamesBy(own.item?.assets, preset.item?.assets).reduce(following, preset);
  const {
    chunk_storage: _chunks,
    tasks: _tasks,
    upload_options: _upload,
    item = {},
    ...base
  } = inherited(rekeyed, own);
  const merged = reconciled(extended({ ...base, item }, own) as CollectionRecipe, rekeyed, own);
  return { ...merged, item: { ...merged.item, proposed: proposedIn(merged.item ?? {}, item, own.item) } };
}
