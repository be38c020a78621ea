import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { columnsReadBy, isSameName } from '../../../shared/recipe/table-columns.ts';

type Cells = Record<string, string>;

/**
 * Returns a function that cuts a job's row down to the cells that the recipe's expressions read. A build keeps its jobs
 * beside the catalog, where a column that nobody chose has no place, and a change to one should rebuild no Item.
 */
export function rowCutter(recipe: ItemRecipe = {}): <T extends { row?: Cells }>(job: T) => T {
  const { headings, isOpenEnded } = columnsReadBy(recipe);
  return (job) => {
    if (!job.row || isOpenEnded) return job;
    const read = Object.entries(job.row).filter(([heading]) => headings.some((each) => isSameName(each, heading)));
    return { ...job, row: read.length > 0 ? Object.fromEntries(read) : undefined };
  };
}
