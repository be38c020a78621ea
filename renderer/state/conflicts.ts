import { create } from 'zustand';
import type { Choices, Conflict } from '../../shared/merge/choices.ts';
import { whileOpen } from './lifetime.ts';

interface Question {
  conflicts?: Conflict[];
  /** True where a draft does not say what its documents were like, so that any difference may be either side's. */
  isBlind?: boolean;
  answer?(choices?: Choices): void;
}

export const useConflicts = create<Question>(() => ({}));
whileOpen.onEnd(() => useConflicts.getState().answer?.());

/** Undefined if the user cancels. */
export function askToChoose(conflicts: Conflict[], isBlind = false): Promise<Choices | undefined> {
  useConflicts.getState().answer?.();
  return new Promise((resolve) => {
    const answer = (choices?: Choices): void => (useConflicts.setState({}, true), resolve(choices));
    useConflicts.setState({ conflicts, isBlind, answer });
  });
}
