import { create } from 'zustand';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { showDocuments, useCatalog } from './catalog.ts';
import { whileOpen } from './lifetime.ts';
import { useRecipe } from './recipe.ts';

interface Snapshot {
  recipe?: Recipe;
  documents: StacDocument[];
  editedPayload?: string;
}

const STEPS_KEPT = 200;

export const useHistory = create<{ past: Snapshot[]; future: Snapshot[] }>(() => ({ past: [], future: [] }));

function snapshot(): Snapshot {
  const { documents, editedPayload } = useCatalog.getState();
  return { recipe: useRecipe.getState().recipe, documents, editedPayload };
}

let present = snapshot();
/** True from an edit to the user's next move, so that a drag, or a run of typing, is one step. */
let isMidGesture = false;
let isTravelling = false;

function record(): void {
  if (isTravelling) return;
  if (!isMidGesture)
    useHistory.setState(({ past }) => ({ past: [...past.slice(1 - STEPS_KEPT), present], future: [] }));
  [present, isMidGesture] = [snapshot(), true];
}

function forget(): void {
  useHistory.setState({ past: [], future: [] });
  // Whatever else is being opened arrives within the same task.
  isTravelling = true;
  queueMicrotask(() => ([present, isMidGesture, isTravelling] = [snapshot(), false, false]));
}

export function travel(from: 'past' | 'future'): void {
  const [history, to] = [useHistory.getState(), from === 'past' ? ('future' as const) : ('past' as const)];
  const target = history[from].at(-1);
  if (!target) return;
  useHistory.setState({ [from]: history[from].slice(0, -1), [to]: [...history[to], present] });
  isTravelling = true;
  useRecipe.setState(({ current }) => ({
    recipe: target.recipe,
    current: Math.min(current, (target.recipe?.collections.length ?? 1) - 1),
  }));
  useCatalog.setState({ editedPayload: target.editedPayload });
  if (target.documents !== present.documents) showDocuments(target.documents);
  [present, isMidGesture, isTravelling] = [target, false, false];
}

/** Changes the recipe of every step. `show` does the same to the one on screen, which makes no step of its own. */
export function rewriteHistory(change: (recipe: Recipe) => Recipe, show: () => void): void {
  const changed = (steps: Snapshot[]): Snapshot[] =>
    steps.map((step) => ({ ...step, recipe: step.recipe && change(step.recipe) }));
  useHistory.setState(({ past, future }) => ({ past: changed(past), future: changed(future) }));
  isTravelling = true;
  show();
  [present, isMidGesture, isTravelling] = [snapshot(), false, false];
}

export const isTyping = ({ target }: Event): boolean =>
  target instanceof Element && target.matches('textarea, input:not([type=checkbox], [type=radio])');

export function recordEdits(): void {
  whileOpen.onEnd(forget);
  useRecipe.subscribe((state, before) => state.recipe === before.recipe || record());
  useCatalog.subscribe((state, before) =>
    state.entries !== before.entries
      ? forget()
      : (state.documents === before.documents && state.editedPayload === before.editedPayload) || record(),
  );
  const endGesture = (): void => void (isMidGesture = false);
  for (const event of ['pointerdown', 'focusin']) addEventListener(event, endGesture, true);
  addEventListener(
    'keydown',
    (event) => event.repeat || (isTyping(event) && event.key !== 'Enter') || endGesture(),
    true,
  );
}
