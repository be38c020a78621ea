import { Textarea, TextInput, type TextareaProps, type TextInputProps } from '@mantine/core';
import { useState, type ChangeEvent, type KeyboardEvent, type ReactNode } from 'react';
import type * as z from 'zod';
import { listText, readList, type ListKind } from './list-text.ts';
import { readingBy } from './refusals.ts';
import { isQuotable, type TypedText } from './typed-text.ts';
import { useTypedText, type Reading } from './use-typed-text.ts';

interface Props<T> extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** The recipe's own rule for the value. It also gives the line of help. */
  schema: z.ZodType<T>;
  value: T | undefined;
  /** Called only with a value that passes, or with undefined for an empty field. */
  onChange(value: T | undefined): void;
  /** Applies the value at each keystroke, not just on Enter or on leaving. */
  isLive?: boolean;
  /** Keeps line breaks, and so applies the value only on leaving. A value that has some is always shown so. */
  isMultiline?: boolean;
  /** Reads the text as a list. */
  list?: ListKind;
  /** `before` is the value when typing began. */
  read?(text: string, before: T | undefined): unknown;
  show?(value: T): string;
  /** What is wrong with the value as it stands, by a rule that the schema does not hold. */
  fault?: string;
}

function textOf(value: unknown, list?: ListKind): string {
  return Array.isArray(value) ? listText(value, list) : String(value ?? '');
}

export function Field<T>(props: Props<T>): ReactNode {
  const { schema, value, onChange, isLive, isMultiline, list, read, show, fault, ...rest } = props;
  const shown = show && value !== undefined ? show(value) : textOf(value, list);
  const [earlier, setEarlier] = useState(value);
  const readText = ({ text, first }: Pick<TypedText, 'text' | 'first'>): Reading => {
    const before = draft ? earlier : value;
    // Reading the same text again could give another value, such as a number for "42".
    if (text === first) return () => shown === first || onChange(before);
    if (text.trim() === '') return rest.required ? 'It cannot be empty.' : () => onChange(undefined);
    return readingBy(schema, () => (read ? read(text, before) : list ? readList(text, before, list) : text), onChange);
  };
  const { input, draft, apply, drop } = useTypedText({
    label: rest['aria-label'] ?? (typeof rest.label === 'string' ? rest.label : 'A field'),
    shown,
    read: readText,
    isOfField: true,
    onKeystroke: isLive ? 'apply' : undefined,
  });
  const hasLines = isMultiline || (draft?.first ?? shown).includes('\n');
  const common = {
    ...input,
    description: schema.description?.replaceAll('`', ''),
    error: input.error ? `${input.error}${isQuotable(shown) ? ` The value is still ${shown}.` : ''}` : fault,
    // Escape takes refused text back, and does not close the dialog around it as well.
    'data-mantine-stop-propagation': input.error && true,
    onChange(event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>): void {
      if (!draft) setEarlier(value);
      input.onChange(event);
    },
    onKeyDown({ key }: KeyboardEvent): void {
      if (key === 'Enter' && !hasLines) apply();
      if (key === 'Escape' && input.error) drop();
    },
    onBlur: apply,
  };
  return hasLines ? (
    <Textarea autosize maxRows={8} {...common} {...(rest as TextareaProps)} />
  ) : (
    <TextInput {...common} {...rest} />
  );
}
