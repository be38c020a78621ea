import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';

/** Text in an editor that has not become a value, or not yet. */
export interface TypedText {
  /** The editor's name, as the user knows it. */
  label: string;
  text: string;
  /** The text of the value when typing began. */
  first: string;
  /** The text of the value that the typed text builds on: the one in force at the last keystroke that passed. */
  base: string;
  /** Why the text cannot be used, in full sentences. */
  refusal?: string;
}

/** The editor of some text, while it is on screen. */
interface Editor {
  element: HTMLElement | null;
  apply(): void;
  drop(): void;
}

export interface Entry extends TypedText {
  editor?: Editor;
  /** The name under which refused text waits for its editor to come back. */
  keptAs?: string;
  /** The text of a `Field`. It gives way to a value from elsewhere, and is never stored, since it may be a token. */
  isOfField?: boolean;
  /** True while the engine has yet to say whether the text can be used. */
  isChecking?: boolean;
  /** Brings back an editor that has left the screen. */
  reveal?(): void;
}

/** All typed text of the app, by its editor's id, or by `keptAs` while that editor is off screen. */
export const useTypedTexts = create<Record<string, Entry>>(() => ({}));

/** The latest refused text that went away with its editor. */
export const useDroppedText = create<{ dropped?: TypedText }>(() => ({}));

export function setEntry(key: string, entry: Entry | undefined): void {
  const { [key]: before, ...others } = useTypedTexts.getState();
  if (before !== entry) useTypedTexts.setState(entry ? { ...others, [key]: entry } : others, true);
}

export const refusedTexts = (all = useTypedTexts.getState()): Entry[] =>
  Object.values(all).filter(({ refusal }) => refusal);

export const useRefusedTexts = (): Entry[] => useTypedTexts(useShallow(refusedTexts));

/** The refused text that outlasts the page, as plain data. */
export const keptTexts = (): Record<string, TypedText> =>
  Object.fromEntries(
    refusedTexts().flatMap(({ keptAs, isOfField, label, text, first, base, refusal }) =>
      keptAs && !isOfField ? [[keptAs, { label, text, first, base, refusal }]] : [],
    ),
  );

/** Whether text is refused in the dialog that holds an element, or outside dialogs in its section. */
export function useIsRefusedNear(element: Element | null): boolean {
  const form = element?.closest('[aria-modal]') ?? element?.closest('section');
  return useTypedTexts((all) => refusedTexts(all).some(({ editor }) => editor && form?.contains(editor.element)));
}

/** Resolves once no text awaits the engine's verdict. */
export function textsChecked(): Promise<void> {
  return new Promise((resolve) => {
    const look = (): void => {
      if (Object.values(useTypedTexts.getState()).some(({ isChecking }) => isChecking)) return;
      stop();
      resolve();
    };
    const stop = useTypedTexts.subscribe(look);
    look();
  });
}

/** Has every editor apply its text. What stays refused is in `refusedTexts` when this returns. */
export function applyTypedTexts(): void {
  for (const key of Object.keys(useTypedTexts.getState()))
    flushSync(() => useTypedTexts.getState()[key]?.editor?.apply());
  // An input of Mantine's own, such as a list of tags, takes its text when the focus leaves it.
  const field = document.activeElement;
  if (field instanceof HTMLInputElement) flushSync(() => (field.blur(), field.focus()));
}

/** Each editor shows the value in force again. */
export function discardTypedTexts(only?: Entry): void {
  for (const [key, entry] of Object.entries(useTypedTexts.getState()))
    if (!only || entry === only) {
      entry.editor?.drop();
      setEntry(key, undefined);
    }
}

const LONGEST_QUOTED = 60;

export const isQuotable = (text: string): boolean => text.length <= LONGEST_QUOTED && /^.*\S.*$/.test(text);

/** Which text is refused, and what holds in its place. */
export function describeRefused({ label, text, base }: TypedText): string {
  const what = isQuotable(text) ? `“${text}”` : text.trim() ? 'the text' : 'the empty field';
  return `${label}: ${what} is not used${isQuotable(base) ? `, and ${base} stays in force` : ''}.`;
}
