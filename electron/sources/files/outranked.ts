import { warning, type OnProblem } from '../../../shared/problem.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { isProposed } from '../../../shared/recipe/precedence.ts';
import type { Job } from '../common/job.ts';

const WORDS = {
  properties: 'the value that is set for every Item',
  pattern: 'the file name',
  table: 'the table',
  lookups: 'the lookup',
  computed: 'the computed value',
};

/** True for an expression that is meant to give nothing at times, or that builds on what it outranks. */
const leavesRoom = (expression: unknown): boolean =>
  expression === null || /\bproperties\b|\?\?\s*null\b|^[^?]*\?[^?:]*$/.test(String(expression));

/** The user's own setting that gives a property to every Item, and so leaves nothing to those below it. */
function leaderOf(recipe: ItemRecipe, job: Job, property: string): keyof typeof WORDS | undefined {
  const { computed = {}, lookups = [] } = recipe;
  const isOwn = (setting: string): boolean => !isProposed(recipe, setting);
  if (Object.hasOwn(computed, property) && isOwn(`computed.${property}`) && !leavesRoom(computed[property]))
    return 'computed';
  if (lookups.some((lookup, at) => lookup.property === property && isOwn(`lookups.${at}`))) return 'lookups';
  return job.fields?.[property] !== undefined && isOwn('pattern') ? 'pattern' : undefined;
}

/**
 * Warns, once for each, of a constant or a table's column that the user supplied and that another of the user's
 * settings always outranks. A constant under a table is no such case, since it fills the table's gaps.
 */
export function outrankedWarner(recipe: ItemRecipe, onProblem: OnProblem): (job: Job) => void {
  const seen = new Set<string>();
  const check = (job: Job, property: string, key: 'properties' | 'table', setting: string): void => {
    if (seen.has(`${key} ${property}`)) return;
    seen.add(`${key} ${property}`);
    const leader = isProposed(recipe, setting) ? undefined : leaderOf(recipe, job, property);
    if (!leader || (leader === 'pattern' && key === 'table')) return;
    onProblem(
      warning(key === 'table' ? recipe.table!.uri : job.store.uri, {
        code: 'outranked-value',
        setting: leader === 'computed' ? `item.computed.${property}` : `item.${leader}`,
        field: `properties.${property}`,
        cause: `${property} comes from ${WORDS[leader]} (item.${leader}), which outranks ${WORDS[key]} (item.${key})`,
        fix: 'Remove the setting that you do not want.',
      }),
    );
  };
  return (job) => {
    for (const property in recipe.properties) check(job, property, 'properties', `properties.${property}`);
    for (const property in job.cells) check(job, property, 'table', 'table');
  };
}
