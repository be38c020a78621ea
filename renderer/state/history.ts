import { create } from 'zustand';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { showDocuments, useCatalog } from './catalog.ts';
import { whileOpen } from './lifetime.ts';
import { announce } from './notice.ts';
import { useRecipe } from './recipe.ts';
import { select, useSelection } from './selection.ts';
import { changeOfDocuments, changeOfRecipe, type StepChange } from './step-change.ts';

interface Snapshot {
  recipe?: Recipe;
  documents: StacDocument[];
  editedPayload?: string;
  /** The action that led to this step, where it has a name that says more than the difference does. */
  action?: string;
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

/** True while the recipe changes by no edit of its user's: as it is opened, restored, amended or merged. */
export const isReplaying = (): boolean => isTravelling;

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

/** Shows the Collection at `wanted`, or else stays with the one on screen while the recipe has it. */
function restore(recipe: Recipe, wanted: number | undefined): void {
  useRecipe.setState(({ recipe: shown, current, opening }) => {
    const { collections } = recipe;
    const same =
      collections.length === shown!.collections.length
        ? current
        : collections.findIndex(({ id }) => id === shown!.collections[current].id);
    const next = wanted ?? (same < 0 ? Math.min(current, collections.length - 1) : same);
    return { recipe, current: next, opening: opening + Number(next !== same) };
  });
}

function changeTo(target: Snapshot, isUndo: boolean): StepChange {
  const ofRecipe = present.recipe && target.recipe && changeOfRecipe(present.recipe, target.recipe, isUndo);
  return (
    changeOfDocuments(present.documents, target.documents, useSelection.getState().id) ??
    ofRecipe ?? { words: target.editedPayload === present.editedPayload ? 'a change' : 'the change to the payload' }
  );
}

/** Undoes or redoes a step, shows the Collection, Item or document that this changes, and says what it was. */
export function travel(from: 'past' | 'future'): void {
  const isUndo = from === 'past';
  const [history, to] = [useHistory.getState(), isUndo ? ('future' as const) : ('past' as const)];
  const target = history[from].at(-1);
  if (!target) return;
  const { words, collection, row } = changeTo(target, isUndo);
  const { action } = isUndo ? present : target;
  useHistory.setState({ [from]: history[from].slice(0, -1), [to]: [...history[to], present] });
  isTravelling = true;
  if (target.recipe) restore(target.recipe, collection);
  useCatalog.setState({ editedPayload: target.editedPayload });
  if (target.documents !== present.documents) showDocuments(target.documents);
  [present, isMidGesture, isTravelling] = [target, false, false];
  if (row !== undefined) select(row);
  announce(`${isUndo ? 'Undid' : 'Redid'} ${action ?? words}`, 'plain');
}

/** Makes one step of the edits in `act`, whatever was typed while it was awaited. `action` completes “Undid …”. */
export function asStep(action: string, act: () => void): void {
  const before = present;
  isMidGesture = false;
  act();
  if (present !== before) present.action = action;
  isMidGesture = false;
}

/** Adds what follows from a step to that step, so that one Undo takes back both. */
export function amendStep(act: () => void): void {
  isTravelling = true;
  act();
  [present, isTravelling] = [{ ...present, ...snapshot() }, false];
}

/** Changes the recipe of every step. `show` does the same to the one on screen, which makes no step of its own. */
export function rewriteHistory(change: (recipe: Recipe) => Recipe, show: () => void): void {
  const changed = (steps: Snapshot[]): Snapshot[] =>
    steps.map((step) => ({ ...step, recipe: step.recipe && change(step.recipe) }));
  useHistory.setState(({ past, future }) => ({ past: changed(past), future: changed(future) }));
  amendStep(show);
  isMidGesture = false;
}

export const isTyping = ({ target }: Pick<Event, 'target'>): boolean =>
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
