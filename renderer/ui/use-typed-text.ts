import { useId, useLayoutEffect, useRef, useState, type ChangeEvent, type RefCallback } from 'react';
import { useScope } from './TextScope.tsx';
import { setEntry, useDroppedText, useTypedTexts, type Entry, type TypedText } from './typed-text.ts';

type Draft = Omit<TypedText, 'label'>;

/** Why a text is refused, or else what applies it. */
export type Reading = string | (() => void);

interface Options extends Pick<Entry, 'label' | 'reveal' | 'isOfField'> {
  /** Keeps refused text while the editor is off screen, under this name within its `TextScope`. */
  keptAs?: string;
  /** The text of the value in force. */
  shown: string;
  read(draft: Draft): Reading;
  /** What each keystroke does. Without it, the text is read only when it is applied. */
  onKeystroke?: 'check' | 'apply';
}

interface Typing {
  /** The props of the input. */
  input: {
    ref: RefCallback<HTMLElement>;
    value: string;
    error?: string;
    onChange(event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>): void;
  };
  draft?: Draft;
  /** False if the text is refused. */
  apply(): boolean;
  drop(): void;
}

const UNAPPLIED = 'Its editor was closed before the text was applied.';

/** An editor has left the screen. Its text waits for it, or the user is told that it is gone. */
function release(id: string, waitsUnapplied: boolean): void {
  const entry = useTypedTexts.getState()[id];
  setEntry(id, undefined);
  const refusal = entry?.refusal ?? (waitsUnapplied && entry?.text !== entry?.first ? UNAPPLIED : undefined);
  if (!entry || !refusal) return;
  const { keptAs, editor } = entry;
  const left = { ...entry, refusal, editor: undefined };
  if (keptAs && !entry.isOfField) return setEntry(keptAs, left);
  const [dialog, section] = ['[aria-modal]', 'section'].map((around) => editor?.element?.closest(around));
  queueMicrotask(() => {
    // To close a dialog is to cancel what was typed in it.
    if (dialog?.isConnected === false) return;
    // A field that leaves a section which stays, as with a removed row, may never come back.
    if (keptAs && !section?.isConnected) setEntry(keptAs, left);
    else useDroppedText.setState({ dropped: left });
  });
}

/** A browser's field has only line feeds, and a value keeps the line ends that it had. */
const withLineEnds = (draft: Draft): Draft =>
  draft.first.includes('\r\n') ? { ...draft, text: draft.text.replace(/\r?\n/g, '\r\n') } : draft;

/**
 * The state of an editor whose text may differ from its value. Every such editor uses this, so that saving, exporting,
 * dialogs and the list of problems know of its text.
 */
export function useTypedText(options: Options): Typing {
  const { label, shown, onKeystroke, isOfField } = options;
  const { name, reveal, keepsFields } = useScope({ name: options.keptAs ?? label, reveal: options.reveal });
  const keptAs = (isOfField ? keepsFields : options.keptAs) ? name : undefined;
  // A field's refused text gives way to a value from elsewhere, such as a slider or Undo.
  const isOutdated = (text: Draft): boolean => Boolean(isOfField && text.refusal && text.base !== shown);
  const read = (draft: Draft): Reading => options.read(withLineEnds(draft));
  const id = useId();
  const inputRef = useRef<HTMLElement>(null);
  const [typed, setDraft] = useState<Draft>();
  const waiting = useTypedTexts((all) => (keptAs ? all[keptAs] : undefined));
  if (waiting && !typed && !isOutdated(waiting)) {
    const reading = onKeystroke === 'check' ? read(waiting) : waiting.refusal;
    setDraft({ ...waiting, refusal: typeof reading === 'string' ? reading : undefined });
  }
  const draft = typed && isOutdated(typed) ? undefined : typed;
  if (typed && !draft) setDraft(undefined);

  const drop = (): void => (setDraft(undefined), setEntry(id, undefined));
  const apply = (): boolean => {
    if (!draft) return true;
    // Text that was applied as it was typed must not overwrite a value that has come from elsewhere since.
    const reading = onKeystroke === 'apply' && !draft.refusal ? undefined : read(draft);
    if (typeof reading === 'string')
      return (setDraft({ ...draft, base: isOfField ? shown : draft.base, refusal: reading }), false);
    drop();
    reading?.();
    return true;
  };
  const onChange: Typing['input']['onChange'] = ({ target: { value: text } }) => {
    const next = { text, first: draft?.first ?? shown, base: draft?.refusal ? draft.base : shown };
    const reading = onKeystroke && read(next);
    if (typeof reading === 'string') return setDraft({ ...next, refusal: reading });
    const isApplied = onKeystroke === 'apply';
    // Kept text that is mended joins a value that has changed meanwhile, and the editor shows the outcome.
    setDraft(isApplied && next.base !== shown ? undefined : next);
    if (isApplied) reading?.();
  };

  useLayoutEffect(() => {
    if (keptAs && (draft ?? waiting)) setEntry(keptAs, undefined);
    setEntry(
      id,
      draft && { ...draft, label, keptAs, isOfField, reveal, editor: { element: inputRef.current, apply, drop } },
    );
  });
  useLayoutEffect(() => () => release(id, onKeystroke === 'check'), [id, onKeystroke]);

  const ref = (input: HTMLElement | null): void => void (inputRef.current = input);
  return { input: { ref, value: draft?.text ?? shown, error: draft?.refusal, onChange }, draft, apply, drop };
}

interface Form extends Pick<Entry, 'label' | 'refusal' | 'isChecking'> {
  /** Undefined while nothing is typed. */
  text: string | undefined;
  /** What the form's own button does, if it has one. */
  apply?(): void;
  drop(): void;
}

/** As `useTypedText`, for a form that holds and judges its own text. Returns the ref for its input. */
export function useFormText({ label, text, refusal, isChecking, apply, drop }: Form): RefCallback<HTMLElement> {
  const id = useId();
  const inputRef = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const editor = { element: inputRef.current, apply: () => refusal ?? (isChecking || apply?.()), drop };
    setEntry(id, text === undefined ? undefined : { label, text, refusal, isChecking, first: '', base: '', editor });
  });
  useLayoutEffect(() => () => release(id, true), [id]);
  return (input) => void (inputRef.current = input);
}
