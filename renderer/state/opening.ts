import { create } from 'zustand';
import { applyTypedTexts, refusedTexts } from '../ui/typed-text.ts';
import { hasEdits, useCatalog } from './catalog.ts';
import { confirmed, type Confirmation } from './confirm.ts';
import { whileOpen } from './lifetime.ts';
import { isUnsaved, useRecipe } from './recipe.ts';

/** An opening that takes less than this needs no word, and the layout does not jump for it. */
const UNSAID_MS = 400;
const DISCARD: Confirmation = {
  title: 'Discard unsaved changes?',
  text: 'What is on screen has changes that are not saved.',
  action: 'Discard changes',
};

/** The name of what is taking a while to open. */
export const useOpening = create<{ name?: string }>(() => ({}));

export function hasUnsavedWork(): boolean {
  const state = useRecipe.getState();
  return (
    isUnsaved(state) || hasEdits(useCatalog.getState()) || (state.recipe !== undefined && refusedTexts().length > 0)
  );
}

const nextOpening = whileOpen.turns();
const questions = [(): Confirmation | undefined => (hasUnsavedWork() ? DISCARD : undefined)];

/** For work that opening something else would stop. `question` gives nothing while there is no such work. */
export function askBeforeOpening(question: () => Confirmation | undefined): void {
  questions.unshift(question);
}

export function cancelOpening(): void {
  nextOpening();
}

/**
 * The one way to put something in place of what is open. `read` changes nothing, and returns what shows its result, or
 * nothing to give up. That runs unless a later opening has begun, or the user would rather keep what is there.
 */
export async function openInPlace(
  name: string,
  read: (signal: AbortSignal) => Promise<(() => unknown) | undefined>,
): Promise<void> {
  const [signal, said] = [nextOpening(), { name }];
  const timer = setTimeout(() => useOpening.setState(said, true), UNSAID_MS);
  const stopSaying = (): void => {
    clearTimeout(timer);
    if (useOpening.getState() === said) useOpening.setState({}, true);
  };
  signal.addEventListener('abort', stopSaying);
  const show = await read(signal).finally(stopSaying);
  if (!show) return;
  applyTypedTexts();
  for (const question of questions) {
    const asked = !signal.aborted && question();
    if (asked && !(await confirmed(asked))) return;
  }
  if (!signal.aborted) await show();
}
