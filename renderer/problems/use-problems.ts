import { useMemo } from 'react';
import { warning, type Problem } from '../../shared/problem.ts';
import { makeCollection, Span } from '../../shared/stac/collection.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { useFits } from '../fit/store.ts';
import { useScan } from '../items/scan.ts';
import { useCollection, useRecipe } from '../recipe/store.ts';

/** All that is wrong with the recipe on screen, its files and its Items. */
export function useProblems(): Problem[] {
  const collection = useCollection();
  const ofRecipe = useRecipe((state) => state.notes);
  const ofFiles = useScan((state) => state.problems);
  const troubled = useFits((state) => state.troubled);
  return useMemo(() => {
    const ofFits = troubled.flatMap(({ id, notes, error }): Problem[] =>
      error ? [{ severity: 'error', file: id, ...error }] : notes.map((note) => warning(id, note)),
    );
    // A licence that has not been chosen yet is no cause for a warning.
    const ofCollection = checkDocument(makeCollection(collection, new Span(), {})).filter(
      ({ field }) => field !== 'license' || collection.license,
    );
    return [...ofRecipe, ...ofCollection.map((finding) => asProblem(collection.id, finding)), ...ofFiles, ...ofFits];
  }, [collection, ofRecipe, ofFiles, troubled]);
}
