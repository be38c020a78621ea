import type { Word } from '../../shared/api/messages.ts';
import { InputError } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { DATE_PROPERTIES, hasUsualId, withKnownParts } from '../../shared/recipe/name-parts.ts';
import { valueAt } from '../../shared/recipe/precedence.ts';
import { datesIn, type DateSpan } from '../../shared/stac/name-dates.ts';
import { partsIn, partsPlacedIn, patternReader } from '../../shared/values/pattern.ts';
import { DATE_FIELD } from '../../shared/values/values.ts';
import { withoutExtension } from '../formats/names.ts';
import { timedSearch } from '../runtime/timed-search.ts';
import { dateExpression } from './common/collection-draft.ts';

function wordsIn(text: string, use: Word['use'], part?: string): Word[] {
  const pieces = text.split(/([-_. /]+)/);
  return pieces.flatMap((piece, at) => (at % 2 === 0 ? [{ text: piece, mark: pieces[at - 1] ?? '', use, part }] : []));
}

function purposeOf(part: string, { group, computed = {}, values = {}, id }: ItemRecipe): Word['use'] {
  const dating = DATE_PROPERTIES.map((field) => computed[field] ?? '').join(' ');
  if (part === 'asset') return 'asset';
  if (
    DATE_FIELD.test(part) ||
    new RegExp(`name\\.${part}\\b`).test(`${dating} ${/\$\w/.test(dating) ? '' : Object.values(values)}`)
  )
    return 'date';
  return (group?.includes(part) ?? (!id || id.includes(part))) ? 'id' : 'other';
}

/** The folders within the source that come before a name: where they start in the path, and their use. */
export interface Folders {
  from: number;
  use: 'id' | 'other';
}

/**
 * A file's name as a recipe reads it, after those of its `folders` that the pattern leaves out. With no pattern that
 * fits, the whole name is the id.
 */
export function wordsOfName(path: string, recipe: ItemRecipe, folders?: Folders): { words: Word[]; extension: string } {
  const stem = withoutExtension(path);
  const placed = recipe.pattern
    ? partsPlacedIn(path, recipe.pattern, recipe.date_format, recipe, timedSearch)
    : undefined;
  let at = placed?.start ?? stem.lastIndexOf('/') + 1;
  const words = folders ? wordsIn(stem.slice(folders.from, at), placed ? 'other' : folders.use) : [];
  for (const [part, from, to] of placed?.parts ?? []) {
    words.push(
      ...wordsIn(stem.slice(at, from), 'fixed'),
      ...wordsIn(stem.slice(from, to), purposeOf(part, recipe), part),
    );
    at = to;
  }
  words.push(...wordsIn(stem.slice(at), placed ? 'fixed' : 'id'));
  // The separator before a part belongs to an empty word, and is handed on to the part.
  for (const [i, word] of words.entries())
    if (word.text === '' && words[i + 1]) words[i + 1].mark = word.mark + words[i + 1].mark;
  return { words: words.filter(({ text }) => text !== ''), extension: path.slice(stem.length) };
}

/** Neighbouring words that are one part of the pattern. A loose one may have any number of words in other names. */
type Run = Word & { isLoose?: boolean };

/** The words, with the neighbours that make one asset key, one date or one part joined. */
function runsOf(words: Run[]): Run[] {
  const runs: Run[] = [];
  for (const word of words) {
    const last = runs.at(-1);
    const isJoined =
      last?.use === word.use &&
      (word.use === 'asset' ||
        (last.isLoose && word.isLoose && !word.mark.includes('/')) ||
        (word.use === 'date'
          ? !word.part || !last.part || word.part === last.part
          : word.part && word.part === last.part));
    if (last && isJoined) last.text += word.mark + word.text;
    else runs.push({ ...word });
    if (isJoined && word.isLoose && word.part !== last.part) last.part = undefined;
  }
  return runs;
}

/** The words less the folders at the start of which nothing matters, so that files may lie at any depth. */
function withoutIdleFolders(words: Word[]): Word[] {
  const firstUsed = words.findIndex(({ use, part }) => use !== 'other' || part);
  const start = words.findLastIndex(({ mark }, at) => at <= firstUsed && mark.includes('/'));
  return start < 0
    ? words
    : words.slice(start).with(0, { ...words[start], mark: words[start].mark.replace(/.*\//, '') });
}

/** The positions of each stretch of words that vary and have one use, within a folder's or the file's name. */
function stretchesOf(words: Word[]): number[][] {
  const stretches: number[][] = [];
  for (const [at, { use, mark }] of words.entries()) {
    if (use !== 'id' && use !== 'other') continue;
    if (words[at - 1]?.use === use && !mark.includes('/')) stretches.at(-1)!.push(at);
    else stretches.push([at]);
  }
  return stretches;
}

/**
 * The first date in a segment of a name, placed from the segment's start. The rest of the name may decide the date's
 * format.
 */
function dateBetween(name: string, from: number, to: number): DateSpan | undefined {
  const span = datesIn([name], false)[0].find(({ start, end }) => start >= from && end <= to);
  return span ? { ...span, start: span.start - from, end: span.end - from } : datesIn([name.slice(from, to)])[0][0];
}

const refusal = (cause: string, fix: string): InputError => new InputError(cause, fix, 'invalid-option');

/** The keys of a recipe that read names as these runs. A part that covers the same text as before keeps its name. */
function recipeFromRuns(runs: Run[], extension: string, before: ItemRecipe): ItemRecipe {
  const parts: Record<string, string> = {};
  const group: string[] = [];
  const computed = { ...before.computed };
  const dated: string[] = [];
  if (!runs.some(({ use, part }) => use === 'date' && part))
    for (const field of DATE_PROPERTIES) if (/(?<![\w.])name\./.test(String(computed[field]))) delete computed[field];
  let pattern = '';
  let id = '';
  const name = runs.map(({ mark, text }) => mark + text).join('');
  const placed = partsPlacedIn(name + extension, before.pattern ?? [], before.date_format, before, timedSearch);
  const taken = new Set(['id', 'asset']);
  let end = 0;
  for (const [at, { text, mark, use, part: known, isLoose }] of runs.entries()) {
    end += mark.length + text.length;
    if (use === 'asset' && text.includes('/'))
      throw refusal('an asset’s key cannot span folders', 'Mark words of one folder, or of the file’s name.');
    const [former] = placed?.parts.find(([, from, to]) => from === end - text.length && to === end) ?? [];
    const wanted = known ?? (former && use !== 'date' && !DATE_FIELD.test(former) ? former : undefined);
    // A name that the recipe had stands for other text there, which an expression may still refer to.
    const part =
      use === 'asset' || use === 'fixed'
        ? use
        : wanted && !taken.has(wanted)
          ? wanted
          : freePart(use === 'date' ? 'date' : 'part', [
              ...taken,
              ...(use === 'date' ? runs.flatMap((run) => run.part ?? []) : partsIn(before.pattern)),
            ]);
    taken.add(part);
    const span = use === 'date' && part !== known ? dateBetween(name, end - text.length, end) : undefined;
    if (use === 'date' && part !== known && !span)
      throw refusal(`“${text}” is not a date`, 'Choose the part that starts with the year, or set a date format.');
    const piece =
      use === 'fixed' ? text : span ? `${text.slice(0, span.start)}{${part}}${text.slice(span.end)}` : `{${part}}`;
    pattern += mark + piece;
    if (use !== 'asset' && use !== 'other') id += (id && mark.replaceAll('/', '_')) + piece;
    if (use === 'id' || use === 'date') group.push(part);
    if (use === 'fixed' || use === 'asset') continue;
    const isFolder = (at === 0 || mark.endsWith('/')) && runs[at + 1]?.mark.startsWith('/');
    // A part that had no shape is a property, and stays one.
    if (part !== known || (isLoose && before.parts?.[part]))
      parts[part] = span?.reading.shape ?? (isLoose || isFolder || /[-_. ]/.test(text) ? '[^/]+' : '[^-_. /]+');
    else if (before.parts?.[part]) parts[part] = before.parts[part];
    if (!span) continue;
    const isPeriod = span.reading.precision === 'year' || span.reading.precision === 'month';
    const first = dateExpression(part, span.reading);
    const dates = {
      datetime: first,
      ...(isPeriod && { start_datetime: first, end_datetime: dateExpression(part, span.reading, true) }),
    };
    Object.assign(computed, dates);
    dated.push(...Object.keys(dates).map((field) => `computed.${field}`));
  }
  if (group.length === 0)
    throw refusal('no part of the name would tell Items apart', 'Mark one as the id or the date.');
  const own = pattern + (extension && '.*');
  const others = [before.pattern ?? []]
    .flat()
    .slice(1)
    .filter((other) => partsIn(other).every((part) => partsIn(own).includes(part)));
  const proposed = [...new Set([...(before.proposed ?? []), ...dated])].filter(
    (setting) => valueAt({ ...before, computed }, setting) !== undefined,
  );
  const chosenId = hasUsualId(before) ? undefined : withKnownParts({ id: before.id, pattern: own }).item.id;
  return {
    pattern: others.length > 0 ? [own, ...others] : own,
    parts,
    group,
    id: chosenId ?? id,
    computed: Object.keys(computed).length > 0 ? computed : undefined,
    proposed: proposed.length > 0 ? proposed : undefined,
  };
}

function freePart(stem: string, taken: string[]): string {
  let part = stem;
  for (let count = 2; taken.includes(part); count++) part = `${stem}${count}`;
  return part;
}

/**
 * How badly a recipe reads these paths. A name that does not fit counts most. Then comes the number of asset keys,
 * which grows where a key takes in words of its neighbour.
 */
function misfitOf(recipe: ItemRecipe, paths: string[]): number {
  const read = patternReader(recipe.pattern!, undefined, timedSearch, recipe);
  const names = paths.map(read);
  const keys = new Set(names.map((name) => name?.asset));
  return names.filter((name) => !name).length + keys.size / (paths.length + 1);
}

/**
 * The keys of a recipe that read names as these words are marked. Each word is a part, unless other `paths` of the
 * source fit better when a stretch of words is one part of any length, as `north_field` is beside `quarry`.
 */
export function recipeFromWords(
  marked: Word[],
  extension: string,
  before: ItemRecipe,
  paths: string[] = [],
): ItemRecipe {
  const words = withoutIdleFolders(marked);
  const recipeWith = (loose: number[]): ItemRecipe =>
    recipeFromRuns(runsOf(words.map((word, at) => ({ ...word, isLoose: loose.includes(at) }))), extension, before);
  // Everything is loosened, and then each stretch is made exact again where that costs nothing.
  const stretches = stretchesOf(words);
  const exact = recipeWith([]);
  let loose = stretches;
  let least = misfitOf(recipeWith(loose.flat()), paths);
  for (const stretch of stretches.toReversed()) {
    const fewer = loose.filter((each) => each !== stretch);
    const misfit = misfitOf(recipeWith(fewer.flat()), paths);
    if (misfit <= least) [loose, least] = [fewer, misfit];
  }
  return least < misfitOf(exact, paths) ? recipeWith(loose.flat()) : exact;
}
