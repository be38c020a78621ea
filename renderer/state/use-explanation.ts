import type { Explanation } from '../../shared/explain/explanation.ts';
import type { Advice } from '../../shared/problem.ts';
import { useAnswer } from '../engine/use-answer.ts';
import { useConsent } from './consent.ts';
import { ownCollectionOf, useRecipe } from './recipe.ts';
import { useScan } from './scan.ts';

/** Where the values of an Item came from. Nothing is given while the answer is that of another Item or of earlier settings. */
export function useExplanation(id: string | undefined): { explanation?: Explanation; error?: Advice } {
  const collection = useRecipe(ownCollectionOf)!;
  const consent = useConsent();
  // A scan may find that the files or the table have changed, so the question is put again after each.
  const isReading = useScan(({ status }) => status === 'reading');
  const { value, error, isWaiting } = useAnswer(
    'explain',
    isReading || id === undefined ? undefined : { collection, id, consent },
  );
  return isWaiting ? {} : { explanation: value, error };
}
