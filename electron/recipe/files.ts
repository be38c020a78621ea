import fs from 'node:fs';
import path from 'node:path';
import type { OpenedRecipe } from '../../shared/api/messages.ts';
import { LIMITS } from '../../shared/limits.ts';
import { parseRecipe, type Args } from '../../shared/recipe/parse.ts';
import { isPresetFile } from '../../shared/recipe/preset.ts';
import { recipeForSource, recipeSchema, type Recipe } from '../../shared/recipe/schema.ts';
import { bareSource, type Source, type Store } from '../../shared/recipe/source-schema.ts';
import { rewritten } from '../../shared/recipe/rewrite.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { isModule } from '../../shared/tasks/process.ts';
import { decodeText } from '../../shared/text.ts';
import { assertNoSecrets } from '../storage/common/secrets.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { readLocal } from '../storage/local/local.ts';
import { absoluteUri, withTokenApart } from '../storage/locations.ts';

function mapStores(recipe: Recipe, change: <T extends Store>(store: T) => T): Recipe {
  const collections = recipe.collections.map((collection) => ({
    ...collection,
    ...(collection.preset && isPresetFile(collection.preset) && { preset: change({ uri: collection.preset }).uri }),
    asset_storage: collection.asset_storage.map(change),
    chunk_storage: collection.chunk_storage && change(collection.chunk_storage),
    tasks: collection.tasks?.map((step) =>
      isModule(step.name) ? { ...step, name: change({ uri: step.name }).uri } : step,
    ),
    item: collection.item?.table ? { ...collection.item, table: change(collection.item.table) } : collection.item,
  }));
  return {
    ...recipe,
    collections,
    export: recipe.export?.uri ? change({ ...recipe.export, uri: recipe.export.uri }) : recipe.export,
  };
}

export const withAbsolutePaths = (recipe: Recipe, folder: string): Recipe =>
  mapStores(recipe, (store) => withTokenApart({ ...store, uri: absoluteUri(store.uri, folder) }));

export function readText(file: string): string {
  return decodeText(readLocal(file, LIMITS.recipeBytes, file), file);
}

/** True for a file of STAC documents. Local JSON that says nothing of STAC is taken for a recipe. */
export function isStacFile(location: string): boolean {
  const uri = withTokenApart({ uri: absoluteUri(location, process.cwd()) }).uri;
  if (/\.(ndjson|jsonl|geojsonl?|(geo)?parquet)$/i.test(uri)) return true;
  const stats = /\.json$/i.test(uri) && !isUrl(uri) ? fs.statSync(uri, { throwIfNoEntry: false }) : undefined;
  if (!stats?.isFile()) return isUrl(uri) && /\.json$/i.test(uri);
  return (
    stats.size > LIMITS.recipeBytes ||
    /^(?![^]*"asset_storage")[^]*("links"|"process"|"FeatureCollection")/.test(readText(uri))
  );
}

/** Opens a recipe, or makes one for a folder, a raster or a bucket. `access` says how to reach a bare source. */
export function openRecipeOrSource(location: string, args: Args = {}, access: Partial<Source> = {}): OpenedRecipe {
  const uri = absoluteUri(location, process.cwd());
  const isRecipe =
    !isUrl(uri) && /\.(ya?ml|json)$/i.test(uri) && !fs.statSync(uri, { throwIfNoEntry: false })?.isDirectory();
  if (!isRecipe) return { recipe: recipeForSource(bareSource(withTokenApart({ ...access, uri }))), notes: [] };
  return openRecipeText(readText(uri), uri, args);
}

export function openRecipeText(text: string, file: string, args?: Args): OpenedRecipe {
  const { recipe, notes, origins } = parseRecipe(text, file, args);
  recipe.collections.forEach(
    ({ item }, i) => item && Object.keys(origins[i]).length > 0 && (item.origins = origins[i]),
  );
  return { recipe: withAbsolutePaths(recipe, path.dirname(file)), file, notes };
}

function relativeUri(uri: string, folder: string): string {
  const relative = isUrl(uri) ? uri : path.relative(folder, uri);
  if (isUrl(relative) || path.isAbsolute(relative)) return relative;
  const portable = relative.split(path.sep).join('/');
  return /^\.\.(\/|$)/.test(portable) ? portable : `./${portable}`;
}

/**
 * A recipe as a file in `folder` stores it: with relative paths and no secret. `spellings` maps each absolute path to
 * the way that the user wrote it.
 */
export function portable(recipe: Recipe, folder: string, spellings = new Map<string, string>()): Recipe {
  return mapStores(recipe, (store) => {
    assertNoSecrets(store);
    return { ...store, uri: spellings.get(store.uri) ?? relativeUri(store.uri, folder) };
  });
}

/** A recipe's file as it was read. A save carries over the file's comments, layout, templates and unknown keys. */
export interface Original {
  file: string;
  text: string;
  args?: Args;
}

/** The text to write to `file` for the edited recipe. */
export function recipeText(edited: Recipe, file: string, original?: Original): string {
  const folder = path.dirname(file);
  const recipe = recipeSchema.parse(edited);
  if (recipe.queue) assertNoSecrets({ uri: recipe.queue });
  const parsed = original && { ...parseRecipe(original.text, original.file, original.args), text: original.text };
  const spellings = new Map<string, string>();
  if (parsed) mapStores(parsed.recipe, (store) => (spellings.set(absoluteUri(store.uri, folder), store.uri), store));
  return rewritten(portable(recipe, folder, spellings), /\.json$/i.test(file), parsed);
}

/** Writes a recipe's text, following a symbolic link. The file keeps its permissions, line ends and UTF-8 BOM. */
export function writeRecipe(file: string, text: string): void {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return writeAtomically(file, text);
  const old = fs.readFileSync(file, 'utf8');
  const target = fs.realpathSync(file);
  const mark = old.startsWith('\ufeff') ? '\ufeff' : '';
  writeAtomically(target, mark + (/^.*\r\n/.test(old) ? text.replaceAll('\n', '\r\n') : text));
  if (fs.statSync(target).mode !== stats.mode) fs.chmodSync(target, stats.mode);
}

/**
 * Saves a recipe without merging. `from` is the file that the recipe was opened from: a setting that has changed there
 * since is replaced by the edited recipe's.
 */
export function saveRecipe(edited: Recipe, file: string, from?: { file: string; args?: Args }): void {
  const original = from && fs.existsSync(from.file) ? { ...from, text: readText(from.file) } : undefined;
  writeRecipe(file, recipeText(edited, file, original));
}
