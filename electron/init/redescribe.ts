import type { DescribingChoice, InRecipe, Redescribed } from '../../shared/api/describing.ts';
import type { Proposal, Recognised } from '../../shared/api/messages.ts';
import { hasCode, InputError } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { withPartsRenamed } from '../../shared/recipe/name-parts.ts';
import { recipeForSource, type CollectionRecipe } from '../../shared/recipe/schema.ts';
import { selectionOf } from '../../shared/registry/registry.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { freeId } from '../../shared/stac/free-id.ts';
import { partsIn } from '../../shared/values/pattern.ts';
import { resolved } from '../recipe/presets.ts';
import { filesOf, type Job } from '../sources/common/job.ts';
import { absoluteUri } from '../storage/locations.ts';
import { carriedOver, type Description } from './carry-over.ts';
import { Delivery } from './common/delivery.ts';
import { proposeFor } from './propose.ts';
import { suppliedIn, tidied, withSupplied } from './supplied.ts';

type Choice = Omit<DescribingChoice, 'like'> & { like?: StacDocument };

const rastersIn = (jobs: Job[]): string[] => jobs.flatMap(({ assets }) => assets.map(({ uri }) => uri));

/** How a Collection gathers the files. No table or sidecar is read and no file is split, so none of those can fail. */
async function descriptionOf(delivery: Delivery, { collection, siblings }: InRecipe): Promise<Description> {
  const { item = {} } = resolved(collection);
  // Only a recipe that describes a product gives its jobs the parts of their names.
  const parts = item.pattern ? { ...item.parts } : undefined;
  const gathering = { ...item, parts, table: undefined, id: undefined, split: undefined };
  return { item, jobs: await delivery.jobsBy(gathering, siblings.map(resolved)) };
}

/** Undefined where the files fit no such proposal. */
const unlessUnfit = (proposing: Promise<Proposal>): Promise<Proposal | undefined> =>
  proposing.catch((error: unknown) => (hasCode(error, 'no-files-found') ? undefined : Promise.reject(error)));

/**
 * An Item for each file. Where other Collections share the source, the pattern stays to tell whose files are whose, and
 * does not gather them.
 */
function singleFiles({ collection, siblings }: InRecipe): ItemRecipe {
  const { pattern, parts, takes } = resolved(collection).item ?? {};
  const isShared = siblings.some(({ asset_storage: sources }) =>
    sources.some(({ uri }) =>
      collection.asset_storage.some((own) => own.uri.startsWith(uri) || uri.startsWith(own.uri)),
    ),
  );
  if (takes !== 'matching' || !isShared) return takes === 'rest' ? { takes } : {};
  const free = (part: string): [string, string] => [part, freeId(`${part}_name`, partsIn(pattern))];
  const apart = withPartsRenamed({ pattern, parts }, new Map(['asset', 'id'].map(free)));
  const shapes = partsIn(apart.pattern).map((part) => [part, apart.parts?.[part] ?? '[^/]+?']);
  return { pattern: apart.pattern, parts: Object.fromEntries(shapes) as ItemRecipe['parts'], takes };
}

/**
 * The position of the proposed Collection that takes the most of this one's files. Unless the source has other
 * Collections already, those that take the remaining files follow, so that no file drops out of the catalog.
 */
async function placesOfSuccessors(delivery: Delivery, { recipe }: Proposal, own: InRecipe): Promise<number[]> {
  const had = new Set(rastersIn((await descriptionOf(delivery, own)).jobs));
  const shares: { at: number; size: number }[] = [];
  for (const [at, collection] of recipe.collections.entries()) {
    const { jobs } = await descriptionOf(delivery, { collection, siblings: recipe.collections.toSpliced(at, 1) });
    shares.push({ at, size: rastersIn(jobs).filter((uri) => had.has(uri)).length });
  }
  const [first, ...others] = shares.sort((a, b) => b.size - a.size);
  const isAlone = own.siblings.every(({ asset_storage: [{ uri }] }) => uri !== own.collection.asset_storage[0].uri);
  return [first, ...others.filter(({ size }) => isAlone && size > 0)].map(({ at }) => at);
}

/** The proposed Collections that take the place of one, with what was found of each. */
async function successorsOf(
  own: InRecipe,
  choice: Choice,
  delivery: Delivery,
  proposal: Proposal,
): Promise<{ collection: CollectionRecipe; found: Recognised }[]> {
  const { recipe, found } = proposal;
  const chosen = recipe.collections.findIndex(({ id }) => id === choice.proposed);
  if (choice.proposed !== undefined && chosen < 0)
    throw new InputError('the files have changed since that was proposed', 'Work it out again.', 'file-changed');
  const places = chosen >= 0 ? [chosen] : await placesOfSuccessors(delivery, proposal, own);
  return places.map((at) => ({ collection: recipe.collections[at], found: found[at] }));
}

/** The Collection as a proposal describes it, with the supplied settings. What was cleared of a preset goes with it. */
function laidOver(
  collection: CollectionRecipe,
  { preset, item = {} }: CollectionRecipe,
  supplied: ItemRecipe,
): CollectionRecipe {
  const both = withSupplied(item, tidied(supplied));
  const clear = preset === collection.preset ? collection.clear : undefined;
  return { ...collection, preset, clear, item: Object.keys(both).length > 0 ? both : undefined };
}

/** The Collection with these of its supplied rules alone, as far as that decides its files' keys and parts. */
function withRules(collection: CollectionRecipe, supplied: ItemRecipe, { assets = [] }: ItemRecipe): CollectionRecipe {
  const rules = collection.item?.assets?.filter((rule) => assets.includes(rule) || !supplied.assets?.includes(rule));
  return { ...collection, item: { ...collection.item, assets: rules } };
}

function countsOf(jobs: Job[]): Pick<Recognised, 'items' | 'assets'> {
  const fullest = jobs.map(filesOf).reduce((most, files) => (files.length > most.length ? files : most), []);
  return { items: jobs.length, assets: fullest.map(({ key }) => key) };
}

function hasNothingTyped(collection: CollectionRecipe, supplied: ItemRecipe): boolean {
  const { id: _id, preset: _preset, asset_storage: _sources, item: _item, ...typed } = collection;
  return Object.keys({ ...typed, ...tidied({ ...supplied, include: undefined }) }).length === 0;
}

/**
 * Describes a Collection's files anew, and keeps all that its user supplied. That is whatever neither a proposal for
 * these files nor one of the `earlier` ones says, so a recipe that was saved is treated as one that was not.
 */
export async function redescribe(
  own: InRecipe,
  choice: Choice,
  earlier: CollectionRecipe[],
  signal?: AbortSignal,
): Promise<Redescribed> {
  const { collection, siblings } = own;
  if (selectionOf(collection))
    throw new InputError(
      `the Items of ${collection.id} are not made from file names`,
      'Choose what it holds under Source.',
      'invalid-option',
    );
  const source = { ...collection.asset_storage[0], uri: absoluteUri(collection.asset_storage[0].uri, process.cwd()) };
  const delivery = await Delivery.list(source, () => undefined, signal, true);
  const usual = await unlessUnfit(proposeFor(delivery, source));
  const { preset } = collection;
  const ofPreset = preset ? await unlessUnfit(proposeFor(delivery, source, { preset })) : undefined;
  const proposals = [...earlier, ...[usual, ofPreset].flatMap((each) => each?.recipe.collections ?? [])];
  const supplied = suppliedIn(
    collection.item ?? {},
    proposals.map(({ item = {} }) => item),
  );

  const isUsual = usual && !choice.preset && !choice.like;
  const successors = choice.isSingle
    ? []
    : await successorsOf(own, choice, delivery, isUsual ? usual : await proposeFor(delivery, source, choice));
  const [next = { ...collection, preset: undefined, item: singleFiles(own) }, ...added] = successors.map(
    (each) => each.collection,
  );
  const after = (some: ItemRecipe): Promise<Description> =>
    descriptionOf(delivery, { collection: laidOver(collection, next, some), siblings: [...siblings, ...added] });
  const before = (some: ItemRecipe): Promise<Description> =>
    descriptionOf(delivery, { collection: withRules(collection, supplied, some), siblings });
  const { item, lost } = await carriedOver(supplied, before, after);

  const isIdProposed = [recipeForSource(source), ...proposals].some(({ id }) => id === collection.id);
  const ids = siblings.map(({ id }) => id);
  const collections = [laidOver(collection, next, item), ...added].map((each, at) => {
    ids.push(freeId(at === 0 && isIdProposed && !choice.proposed ? next.id : each.id, ids));
    return { ...each, id: ids.at(-1)! };
  });
  const found = successors.map((each, at) => ({ ...each.found, collection: collections[at].id }));
  if (found[0]) Object.assign(found[0], countsOf((await after(item)).jobs));
  return {
    collections,
    found,
    // A setting that was supplied and then proposed too stays the user's, and so does an id that was kept.
    proposed: { ...next, id: isIdProposed ? collections[0].id : next.id, item: suppliedIn(next.item ?? {}, [item]) },
    lost,
    isAsProposed: isIdProposed && hasNothingTyped(collection, supplied),
    isCutShort: delivery.isCutShort,
  };
}
