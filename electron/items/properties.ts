import type { DraftAsset } from '../../shared/items/item-draft.ts';
import { hasCode, InputError, warning, type Problem } from '../../shared/problem.ts';
import { placeOf } from '../../shared/recipe/expressions.ts';
import type { ItemRecipe, Lookup } from '../../shared/recipe/item-schema.ts';
import { parseJson } from '../../shared/text.ts';
import { extensionOf } from '../../shared/values/file-kinds.ts';
import { isLooseDate, valueOf } from '../../shared/values/values.ts';
import { unlessBlank } from '../expressions/blank.ts';
import type { Target } from '../expressions/scope.ts';
import { Sidecars } from '../expressions/sidecars.ts';
import { filesOf, rastersOf, type Job, type JobFile } from '../sources/common/job.ts';
import { Statements } from './statements.ts';

type Reader = (lookup: Lookup) => unknown[];

function jsonReader(text: string, name: string): Reader {
  const root = parseJson(text, name);
  return ({ json: path = '' }) => {
    const keys = path.startsWith('/')
      ? path
          .slice(1)
          .split('/')
          .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
      : path
          .replace(/^\$\.?/, '')
          .split(/[.[\]]+/)
          .filter(Boolean);
    const value = keys.reduce(
      (at, key) =>
        typeof at === 'object' && at && Object.hasOwn(at, key) ? (at as Record<string, unknown>)[key] : undefined,
      root,
    );
    return value === undefined || value === null ? [] : [value];
  };
}

async function readerOf(sidecars: Sidecars, sidecar: JobFile): Promise<Reader> {
  const { file, uri } = sidecar;
  const text = await sidecars.text(sidecar);
  if (extensionOf(file.path).endsWith('json')) return jsonReader(text, uri);
  const read = (await import('./xpath.ts')).xmlReader(await sidecars.xml(sidecar), text, uri);
  return ({ xpath, namespaces }) => read(xpath!, namespaces);
}

/** An InputError with the setting and the field that it is about, and with `place` before its message. */
function withTarget(error: unknown, target: Target, place = ''): unknown {
  return error instanceof InputError
    ? new InputError(place + error.message, error.fix, { ...error.details, ...target })
    : error;
}

function propertyFrom(setting: string, property: string, text: string, dateFormat?: string): unknown {
  try {
    return valueOf(property, text, { dateFormat });
  } catch (error) {
    throw withTarget(error, { setting, field: `properties.${property}` });
  }
}

/** What a lookup found, and the file that has it. */
export interface LookedUp {
  value: unknown;
  path: string;
}

/** Answers the lookups of one Item. Undefined for a lookup that finds nothing. */
export function lookupReader(
  job: Job,
  assets: DraftAsset[],
  { date_format: dateFormat }: ItemRecipe,
  sidecars: Sidecars,
): (lookup: Lookup) => Promise<LookedUp | undefined> {
  const readers = new Map<JobFile, Reader>();
  return async (lookup) => {
    const { property, type, tag } = lookup;
    const isMeant = ({ key }: { key: string }): boolean => key === (lookup.asset ?? key);
    const typed = (value: unknown): unknown =>
      typeof value === 'string' || isLooseDate(property, value) || (type && typeof value !== 'object')
        ? unlessBlank(value, () => valueOf(property, String(value), { type, dateFormat }))
        : value;
    if (tag !== undefined) {
      const tagged = assets.filter(isMeant).find(({ tags }) => tags?.[tag]);
      return tagged && { value: typed(tagged.tags![tag]), path: tagged.path };
    }
    for (const companion of [...filesOf(job).slice(rastersOf(job).length), ...(job.skipped ?? [])].filter(isMeant)) {
      const { path } = companion.file;
      if (!extensionOf(path).endsWith(lookup.xpath === undefined ? 'json' : 'xml')) continue;
      if (!readers.has(companion)) readers.set(companion, await readerOf(sidecars, companion));
      const found = readers.get(companion)!(lookup);
      if (found.length > 0) return { value: found.length > 1 ? found.flatMap(typed) : typed(found[0]), path };
    }
    return undefined;
  };
}

/** What a recipe's constants, an Item's names, its table row and the lookups say of its properties. */
export async function statementsOf(
  job: Job,
  assets: DraftAsset[],
  recipe: ItemRecipe,
  problems: Problem[],
  sidecars = new Sidecars(job.store),
): Promise<Statements> {
  const { lookups = [], date_format: dateFormat, properties: constants = {} } = recipe;
  if (job.fault) throw new InputError(job.fault.cause, job.fault.fix, job.fault);
  const statements = new Statements(recipe);
  const addText = (property: string, setting: string, text: string, format?: string): void =>
    statements.add(property, setting, propertyFrom(`item.${setting}`, property, text, format));
  for (const [property, value] of Object.entries(constants))
    if (isLooseDate(property, value)) addText(property, `properties.${property}`, String(value));
  for (const [property, text] of Object.entries(job.fields ?? {})) addText(property, 'pattern', text, dateFormat);
  for (const [property, text] of Object.entries(job.cells ?? {})) addText(property, 'table', text, dateFormat);
  const lookUp = lookupReader(job, assets, recipe, sidecars);
  for (const [at, lookup] of lookups.entries()) {
    const { property } = lookup;
    if (statements.outranks(property, `lookups.${at}`)) continue;
    const wanted = (lookup.xpath ?? lookup.json ?? lookup.tag)!;
    const place = placeOf(recipe, wanted);
    const target: Target = { setting: 'item.lookups', field: `properties.${property}` };
    let gap = {
      cause: `none of its files has ${wanted}`,
      fix: 'Check the lookup, and that the pattern gathers the file.',
    };
    const found = await lookUp(lookup).catch((error: unknown) => {
      if (!hasCode(error, 'value-not-found')) throw withTarget(error, target, place);
      gap = { cause: `${wanted}: ${error.message}`, fix: error.fix };
    });
    if (found) statements.add(property, `lookups.${at}`, found.value);
    else
      problems.push(
        warning(job.assets[0].uri, {
          code: 'value-not-found',
          ...target,
          cause: `${place}${gap.cause}, so ${property} is not set`,
          fix: gap.fix,
        }),
      );
  }
  return statements;
}

/** The properties that an Item's names, table row and lookups give it. */
export async function propertiesOf(...given: Parameters<typeof statementsOf>): Promise<Record<string, unknown>> {
  return (await statementsOf(...given)).values();
}
