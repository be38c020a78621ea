import { expressionsOf } from './expressions.ts';
import type { ItemRecipe } from './item-schema.ts';

export type Table = NonNullable<ItemRecipe['table']>;

/** The names of sheets and columns are matched in any letter case. */
export const isSameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The headings that an expression spells out in calls of `$column`. */
export const columnsIn = (expression: string): string[] =>
  [...expression.matchAll(/\$column\(\s*(["'])(.*?)\1/g)].map((match) => match[2]);

const SPELT_CALL = /\$column\(\s*(["'])[^"'\\]*\1\s*\)/g;

/** The headings that a recipe's expressions read. `isOpenEnded` is true where one works its heading out. */
export function columnsReadBy(recipe: ItemRecipe): { headings: string[]; isOpenEnded: boolean } {
  const texts = expressionsOf(recipe).map(([, text]) => text);
  return {
    headings: texts.flatMap(columnsIn),
    isOpenEnded: texts.some((text) => text.replace(SPELT_CALL, '').includes('$column')),
  };
}
