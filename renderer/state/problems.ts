import { useMemo } from 'react';
import { makeCollection } from '../../shared/items/collection.ts';
import { warning, type Advice, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { Span } from '../../shared/stac/span.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { useFits } from './fits.ts';
import { collectionOf, useRecipe } from './recipe.ts';
import { useRefusedIds } from './refused-ids.ts';
import { useScan } from './scan.ts';
import { useUnusedEdits } from './unused-edits.ts';

function problemsOf(collection: CollectionRecipe): Problem[] {
  // A licence that has not been chosen yet is no cause for a warning.
  return checkDocument(makeCollection(collection, new Span(), {}))
    .filter(({ field }) => field !== 'license' || collection.license)
    .map((finding) => asProblem(collection.id, finding));
}

/** What stopped the reading of a Collection, as a problem of its table or else of its source. */
function failedScan(error: Advice, { id, item, asset_storage: [source] }: CollectionRecipe): Problem {
  const table = error.setting === 'item.table' ? item?.table : undefined;
  return { severity: 'error', file: (table ?? source)?.uri ?? id, ...error };
}

/** All that is wrong with the recipe on screen, its files and its Items. */
export function useProblems(): Problem[] {
  // As text and without the fit, so that a slider's step checks nothing again.
  const collection = useRecipe((state) =>
    JSON.stringify({ ...collectionOf(state), footprint: undefined, overrides: undefined }),
  );
  const ofRecipe = useRecipe((state) => state.notes);
  const ofFiles = useScan((state) => state.problems);
  const scanError = useScan(({ status, error }) => (status === 'failed' ? error : undefined));
  const troubled = useFits((state) => state.troubled);
  const refused = useRefusedIds((state) => state.refused);
  const unused = useUnusedEdits();
  return useMemo(() => {
    const ofFits = troubled.flatMap(({ id, notes, error }): Problem[] =>
      error ? [{ severity: 'error', file: id, ...error }] : notes.map((note) => warning(id, note)),
    );
    const ofUnsampled = Object.entries(refused)
      .filter(([own]) => !troubled.some(({ id }) => id === own))
      .map(([file, advice]): Problem => ({ severity: 'error', file, ...advice }));
    const shown = JSON.parse(collection) as CollectionRecipe;
    const ofScan = scanError ? [failedScan(scanError, shown)] : [];
    return [...ofScan, ...ofRecipe, ...problemsOf(shown), ...ofFiles, ...ofFits, ...ofUnsampled, ...unused];
  }, [collection, scanError, ofRecipe, ofFiles, troubled, refused, unused]);
}

/** What can be said in place of “No problems”, where `useProblems` does not cover all that an export would read. */
export function usePartlyClear(): string | undefined {
  const status = useScan((state) => state.status);
  const isSample = useScan((state) => state.isSample);
  const hasOthers = useRecipe(({ recipe }) => (recipe?.collections.length ?? 0) > 1);
  if (status === 'reading') return 'Reading the files…';
  if (status === 'cancelled') return 'Not all files were checked.';
  if (isSample) return `No problems in this sample${hasOthers ? ' of this Collection' : ''}`;
  return hasOthers ? 'No problems in this Collection' : undefined;
}
