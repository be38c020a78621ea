import type { Proposal, Recognised } from '../../shared/api/messages.ts';
import { errorOf, hasCode, InputError, type OnProblem, type Problem } from '../../shared/problem.ts';
import { DATA_KINDS } from '../../shared/recipe/item-schema.ts';
import { asProposal } from '../../shared/recipe/precedence.ts';
import { recipeForSource, type CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { freeId } from '../../shared/stac/free-id.ts';
import { dateInName, instantOf } from '../../shared/stac/name-dates.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import { isPhotoFile, kindOf, withoutExtension } from '../formats/names.ts';
import { presetCollection, resolved, shippedPresets } from '../recipe/presets.ts';
import { threaded } from '../runtime/threaded.ts';
import { filesOf, rastersOf } from '../sources/common/job.ts';
import { nameReader } from '../sources/files/name-reader.ts';
import { nameOf } from '../storage/common/storage.ts';
import { recognisersFor } from '../sources/registry.ts';
import { Delivery, type DeliveredFile } from './common/delivery.ts';
import type { CollectionDraft } from './common/collection-draft.ts';
import { familiesIn, type Family, type ListedFile } from './names/families.ts';
import { namePatternFor, narrowed, type NamePattern } from './names/patterns.ts';
import { draftFor } from './unknown-product.ts';

export interface ProposalSetting {
  /** A preset's name, or a recipe's absolute path. */
  preset?: string;
  like?: StacDocument;
  /** Whether to judge a large source by a sample of its names, for someone who is waiting. */
  isQuick?: boolean;
  onProblem?(problem: Problem): void;
  signal?: AbortSignal;
}

type Choice = Pick<ProposalSetting, 'preset' | 'like'>;

/** Beside other products, fewer dated files than this are not worth a Collection of their own. */
const MIN_COLLECTION_FILES = 3;
/** The names on which a pattern's date is compared with a plain build's. A family's names are alike, so a sample does. */
const DATES_COMPARED = 200;
const SINGLE_FILES =
  'No files seem to belong together, so each is an Item, dated by its contents, its name or its tags.';
const OTHER_SINGLE_FILES = 'Each other file is an Item, dated by its contents, its name or its tags.';
const FOLDERS_OF_PHOTOS =
  'The photos of a folder are one Item, with their hull. For an Item of each, set item.split to photo.';
const ONLY_METADATA =
  'The source holds metadata and no pixels, so footprints come from the metadata, and missing assets are only warned of.';

async function presetDraft(preset: string, delivery: Delivery): Promise<CollectionDraft | undefined> {
  const { id, title = id, item = {} } = presetCollection(preset);
  const jobs = await delivery.jobsBy({ ...item, takes: item.pattern ? 'matching' : 'all' });
  const isBare = jobs.every((job) => rastersOf(job).length === 0);
  if (jobs.length === 0) return undefined;
  return {
    collection: { id, preset, ...(isBare && { item: { incomplete: 'warning' } }) },
    title,
    guesses: isBare ? [ONLY_METADATA] : [],
  };
}

/** Single files whose dates are read anyway need no pattern. */
function needsNoPattern(
  { asset, files, folders }: Family,
  namePattern: NamePattern,
  sidecars: DeliveredFile[],
): boolean {
  const date = namePattern.columns.get('date');
  const read = nameReader(namePattern)!;
  if (
    asset ||
    folders > 0 ||
    !date ||
    namePattern.columns.has('end') ||
    sidecars.some(({ store, file }) => read(store, file.path))
  )
    return false;
  const isRead = (file: ListedFile, row: number): boolean =>
    dateInName(nameOf(file.path)) === instantOf(date.values[row], date.reading!);
  return (
    /day|time/.test(date.reading!.precision) &&
    files.every((file, row) => row % Math.ceil(files.length / DATES_COMPARED) > 0 || isRead(file, row))
  );
}

/** Beside rasters that are each an Item, a table with coordinates is data of its own, unless it is named after one. */
function mayAccompany({ asset, files }: Family): (companion: DeliveredFile) => boolean {
  const stems = new Set(files.map(({ path }) => withoutExtension(path)));
  return ({ file, path }) =>
    file.kind !== 'tables' ||
    Boolean(asset) ||
    [...path.matchAll(/[-_. ]/g)].some(({ index }) => stems.has(path.slice(0, index)));
}

/** The photos and tracks that a pattern fits only for the folder that they lie in, whatever their names. */
function fittedByFolder(namePattern: NamePattern, { files }: Delivery): Set<DeliveredFile> {
  const read = nameReader(namePattern)!;
  return new Set(
    files.filter(({ store, file }) => {
      const id = (isPhotoFile(file) || kindOf(file) === 'tracks') && read(store, file.path)?.id;
      return id && id === read(store, file.path.replace(/[^/]*(?=\.[^./]*$)/, 'any'))?.id;
    }),
  );
}

async function draftsOf(delivery: Delivery): Promise<CollectionDraft[]> {
  const drafts: CollectionDraft[] = [];
  let rest = delivery.files.filter(({ isData }) => isData);
  for (const { name, recognises } of shippedPresets()) {
    const draft = delivery.files.some(({ path }) => recognises(path)) && (await presetDraft(name, delivery));
    if (!draft) continue;
    const read = nameReader(presetCollection(name).item!)!;
    rest = rest.filter(({ store, file }) => !read(store, file.path));
    drafts.push(draft);
  }
  // A vector file that a product's pattern takes is one of its assets, and no Item.
  const unclaimedNonRasters = (): DeliveredFile[] => {
    const readers = drafts.map(({ collection: { preset, item } }) =>
      nameReader((preset ? presetCollection(preset).item : item) ?? {}),
    );
    return delivery.files.filter(
      ({ store, file }) => kindOf(file) && !readers.some((read) => read?.(store, file.path)),
    );
  };
  const all = await familiesIn(rest, delivery.checkOverlap);
  const families = all.filter(
    ({ asset, files }) => asset || files.length >= Math.min(MIN_COLLECTION_FILES, rest.length),
  );
  const isOneOfSeveral =
    drafts.length > 0 || unclaimedNonRasters().length > 0 || families[0]?.files.length !== rest.length;
  const companions = delivery.files.filter(({ isData, path }) => !isData && companionKind(path));
  for (const family of families) {
    const sidecars = companions.filter(mayAccompany(family));
    const own = new Set(family.files.map(({ path }) => path));
    const otherRasters = delivery.files.filter(
      ({ isData, path, file }) =>
        (isData || isPhotoFile(file) || (kindOf(file) && !companionKind(path))) && !own.has(path),
    );
    // No file may be in two Collections, so a pattern that would take another's is narrowed, or else given up.
    const usual = namePatternFor(family, sidecars, isOneOfSeveral);
    const loose = fittedByFolder(usual, delivery);
    const narrow = narrowed(
      usual,
      family,
      sidecars.filter((each) => !loose.has(each)),
    );
    // A list of assets alone still lets in the next site or flight.
    const { asset } = narrow.parts;
    const ofListedAssets = asset ? [{ ...usual, parts: { ...usual.parts, asset } }] : [];
    const namePattern = [usual, ...ofListedAssets, narrow].find((each) => {
      const read = nameReader(each)!;
      const ids = new Set(
        delivery.files.flatMap(({ store, file, path }) => (own.has(path) && read(store, file.path)?.id) || []),
      );
      // A photo or a vector that is named as one of the Items belongs to that Item, as its thumbnail does.
      const isStray = (other: DeliveredFile): boolean => {
        const parts = read(other.store, other.file.path);
        return parts !== undefined && (other.isData || loose.has(other) || !ids.has(parts.id));
      };
      return !otherRasters.some(isStray);
    });
    if (!namePattern || needsNoPattern(family, namePattern, sidecars)) continue;
    drafts.push(await draftFor(family, namePattern, delivery, isOneOfSeveral));
    rest = rest.filter(({ path }) => !own.has(path));
  }
  const kinds = new Set(unclaimedNonRasters().map(({ file }) => kindOf(file)));
  const include = kinds.size > 0 ? DATA_KINDS.filter((kind) => kinds.has(kind)) : undefined;
  if (rest.length === 0 && !include) return drafts;
  const isOfPhotos = rest.length === 0 && include?.join() === 'photos';
  const guesses = [
    ...(kinds.has('photos') ? [FOLDERS_OF_PHOTOS] : []),
    ...(isOfPhotos ? [] : [kinds.has('photos') ? OTHER_SINGLE_FILES : SINGLE_FILES]),
  ];
  const title = isOfPhotos ? 'Photos' : drafts.length > 0 ? 'Other files' : 'Single files';
  return [
    ...drafts,
    drafts.length > 0
      ? { collection: { id: isOfPhotos ? 'photos' : 'other', item: { takes: 'rest', include } }, title, guesses }
      : { collection: { id: '', item: include && { include } }, title, guesses },
  ];
}

async function chosenDrafts(source: Source, delivery: Delivery, { preset, like }: Choice): Promise<CollectionDraft[]> {
  if (preset && like)
    throw new InputError('a preset and an example are two ways to one recipe', 'Give one of them.', 'invalid-option');
  if (like) return [await (await import('./like/learn.ts')).draftLike(like, delivery)];
  if (!preset) return draftsOf(delivery);
  const draft = await presetDraft(preset, delivery);
  if (draft) return [draft];
  throw new InputError(
    `no file in ${source.uri} fits the preset ${preset}`,
    `It takes names like ${[presetCollection(preset).item?.pattern].flat()[0]}.`,
    'no-files-found',
  );
}

/** Works out a recipe for a source, from its names and a few headers. */
export async function propose(given: Source, setting: ProposalSetting = {}): Promise<Proposal> {
  const problems: Problem[] = [];
  try {
    return await listAndPropose(given, setting, (problem) => void problems.push(problem));
  } catch (error) {
    // What kept the listing from the data is the true cause of finding none.
    const first = problems.findIndex(({ severity }) => severity === 'error');
    if (first < 0 || !hasCode(error, 'no-files-found')) throw error;
    const [problem] = problems.splice(first, 1);
    const { file, cause } = problem;
    throw errorOf({ ...problem, cause: cause.startsWith(file) ? cause : `${file}: ${cause}` });
  } finally {
    for (const problem of problems) setting.onProblem?.(problem);
  }
}

async function listAndPropose(given: Source, setting: ProposalSetting, note: OnProblem): Promise<Proposal> {
  const source = { ...given, archives: given.archives ?? true };
  const { signal, isQuick, preset, like } = setting;
  const recognisers = preset || like ? [] : await recognisersFor(given);
  const delivery = await Delivery.list(source, note, signal, isQuick, (store, file) =>
    recognisers.forEach((each) => file.archive || each.note(store, file)),
  );
  for (const recogniser of recognisers) {
    const archive = await recogniser.proposal(delivery.isCutShort);
    if (!archive) continue;
    if (!delivery.files.some(({ file, isData }) => (isData || kindOf(file)) && !recogniser.takes(file.path)))
      return archive;
    const rest = { ...recogniser.rest(), archives: source.archives };
    const others = await proposeFor(await Delivery.list(rest, () => undefined, signal, isQuick), rest, setting);
    return {
      recipe: { ...others.recipe, collections: [...archive.recipe.collections, ...others.recipe.collections] },
      found: [...archive.found, ...others.found],
      isCutShort: archive.isCutShort || others.isCutShort,
    };
  }
  return proposeFor(delivery, source, setting);
}

/** The same for a source that has been listed. */
export function proposeFor(
  { files, isCutShort }: Delivery,
  source: Source,
  { preset, like }: ProposalSetting = {},
): Promise<Proposal> {
  return proposeForFiles(files, isCutShort, source, { preset, like });
}

export const proposeForFiles = threaded(
  'proposeForFiles',
  (files: DeliveredFile[], isCutShort: boolean, source: Source, choice: Choice) =>
    proposalOf(new Delivery(files, isCutShort), source, choice),
);

async function proposalOf(delivery: Delivery, source: Source, choice: Choice): Promise<Proposal> {
  const drafts = await chosenDrafts(source, delivery, choice);
  if (drafts.length === 0)
    throw new InputError(`no geospatial files were found in ${source.uri}`, 'Check the path.', 'no-files-found');
  const bare = recipeForSource(source);
  const collections: CollectionRecipe[] = [];
  for (const {
    collection: { id: wanted, preset, ...rest },
  } of drafts) {
    const id = freeId(
      wanted || bare.id,
      collections.map((other) => other.id),
    );
    const isEmpty = (value: unknown): boolean =>
      typeof value === 'object' && value !== null && Object.keys(value).length === 0;
    const item =
      rest.item && asProposal(Object.fromEntries(Object.entries(rest.item).filter(([, value]) => !isEmpty(value))));
    collections.push(
      JSON.parse(JSON.stringify({ id, preset, asset_storage: [source], ...rest, item })) as CollectionRecipe,
    );
  }
  const found: Recognised[] = [];
  for (const [at, { title, guesses, unexplained = [] }] of drafts.entries()) {
    const { id, preset } = collections[at];
    const jobs = await delivery.jobsBy(
      resolved(collections[at]).item ?? {},
      collections.filter((_, i) => i !== at).map(resolved),
    );
    const assets = jobs
      .map(filesOf)
      .reduce((most, own) => (own.length > most.length ? own : most), [])
      .map(({ key }) => key);
    found.push({ collection: id, title, preset, items: jobs.length, assets, guesses, unexplained });
  }
  return { recipe: { ...bare, collections }, found, isCutShort: delivery.isCutShort };
}
