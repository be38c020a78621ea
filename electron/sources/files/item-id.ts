import { adviceOf, InputError } from '../../../shared/problem.ts';
import { placeOf } from '../../../shared/recipe/expressions.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { safeId } from '../../../shared/stac/ids.ts';
import { isTemplate, withParts, withPartsAsExpressions } from '../../../shared/values/template.ts';
import type { Job } from '../common/job.ts';

async function evaluated(job: Job, recipe: ItemRecipe, template: string): Promise<unknown> {
  const { headerTagsOf, scopeOf } = await import('../common/job-scope.ts');
  const asExpression = withPartsAsExpressions(template);
  const located = {
    ...recipe,
    origins: recipe.origins && { ...recipe.origins, [asExpression]: recipe.origins[template] },
  };
  return scopeOf(job, located, (raster) => headerTagsOf(job, raster)).evaluate('id', asExpression);
}

/**
 * The job with the id that the recipe's template gives. Where the template gives none, the job keeps its id and gains a
 * fault.
 */
export async function withOwnId(job: Job, recipe: ItemRecipe): Promise<Job> {
  const { id: template } = recipe;
  if (template === undefined || (recipe.pattern && !job.names)) return job;
  try {
    let isWhole = true;
    const id = isTemplate(template)
      ? await evaluated(job, recipe, template)
      : withParts(template, (part) => job.names?.[part] ?? ((isWhole = false), ''));
    if (isWhole && id !== '' && (typeof id === 'string' || typeof id === 'number'))
      return { ...job, id: safeId(String(id)) };
    throw new InputError(
      `${placeOf(recipe, template)}id: ${template} gives no text for it`,
      'Check that the Item has every file and part that its id is made of.',
      { code: 'invalid-id', setting: 'item.id', field: 'id' },
    );
  } catch (error) {
    return { ...job, fault: job.fault ?? adviceOf(error) };
  }
}
