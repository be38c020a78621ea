import { collectionSchema } from '../../shared/recipe/schema.ts';
import { resolved } from '../recipe/presets.ts';

/** A collection in a request, with all that its preset says. */
export const wholeCollection = collectionSchema.transform((collection) => resolved(collection));
