import { useMemo } from 'react';
import { makeCollection } from '../../shared/items/collection.ts';
import { warning, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { Span } from '../../shared/stac/span.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { useFits } from './fits.ts';
import { collectionOf, useRecipe } from './recipe.ts';
import { useScan } from './scan.ts';

function problemsOf(collection: CollectionRecipe): Problem[] {
  // A licence that has not been chosen yet is no cause for a warning.
  return checkDocument(makeCollection(collection, new Span(), {}))
    .filter(({ field }) => field !== 'license' || collection.license)
    .map((finding) => asProblem(collection.id, finding));
}

/** All that is wrong with the recipe on screen, its files and its Items. */
export function useProblems(): Problem[] {
  // As text and without the fit, so that a slider's step checks nothing again.
  const collection = useRecipe((state) =>
    JSON.stringify({ ...collectionOf(state), footprint: undefined, overrides: undefined }),
  );
  const ofRecipe = useRecipe((state) => state.notes);
  const ofFiles = useScan((state) => state.problems);
  const troubled = useFits((state) => state.troubled);
  return useMemo(() => {
    const ofFits = troubled.flatMap(({ id, notes, error }): Problem[] =>
      error ? [{ severity: 'error', file: id, ...error }] : notes.map((note) => warning(id, note)),
    );
    return [...ofRecipe, ...problemsOf(JSON.parse(collection) as CollectionRecipe), ...ofFiles, ...ofFits];
  }, [collection, ofRecipe, ofFiles, troubled]);
}
