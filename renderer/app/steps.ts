import { whileOpen } from '../state/lifetime.ts';

/** The path from files to a catalog, which ends in Export. */
export const STEPS = ['Source', 'Items', 'Table', 'Assets', 'Footprint', 'Metadata', 'Tasks'] as const;

export type Step = (typeof STEPS)[number];

/** `tab` is what the inspector shows: the step's own settings, or the selected Item. */
export const useStep = whileOpen.store<{ step: Step; tab: string }>(() => ({ step: 'Footprint', tab: 'step' }));

export function goToStep(step: Step): void {
  useStep.setState({ step, tab: 'step' });
}
