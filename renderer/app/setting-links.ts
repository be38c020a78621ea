import type { ProblemDetails } from '../../shared/problem.ts';
import { cureFor } from './cures.ts';

/** What leads to the control of a recipe's setting. An edit has none, since it is made on the card itself. */
export function linkToSetting(place: Pick<ProblemDetails, 'setting' | 'field' | 'asset'>): (() => void) | undefined {
  if (place.setting === 'item.edits') return undefined;
  return cureFor({ severity: 'warning', file: '', cause: '', fix: '', code: 'invalid-recipe', ...place })?.go;
}
