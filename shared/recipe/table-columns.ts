import type { ItemRecipe } from './item-schema.ts';

export type Table = NonNullable<ItemRecipe['table']>;
