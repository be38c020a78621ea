import { withPreset } from '../../shared/recipe/preset.ts';
import type { CollectionRecipe, Recipe } from '../../shared/recipe/schema.ts';
import { ask } from '../engine/client.ts';

const presets = new Map<string, CollectionRecipe>();
const wholes = new WeakMap<CollectionRecipe, CollectionRecipe>();

/** Comes before a recipe is put on screen. */
export async function loadPresets({ collections }: Pick<Recipe, 'collections'>): Promise<void> {
  for (const { preset: name } of collections) if (name) presets.set(name, await ask('preset', { name }));
}

export const presetOf = (own: CollectionRecipe | undefined): CollectionRecipe | undefined =>
  own?.preset ? presets.get(own.preset) : undefined;

/** A collection with all that its preset says. */
export function whole(own: CollectionRecipe): CollectionRecipe {
  const preset = presetOf(own);
  if (!preset) return own;
  return wholes.get(own) ?? wholes.set(own, withPreset(own, preset)).get(own)!;
}
