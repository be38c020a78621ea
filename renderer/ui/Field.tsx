import { Textarea, TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type * as z from 'zod';

interface Props<T> extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** The recipe's own rule for the value. It also gives the line of help. */
  schema: z.ZodType<T>;
  value: T | undefined;
  /** Called only with a value that passes, or with undefined for an empty field. */
  onChange(value: T | undefined): void;
  /** Applies the value at each keystroke, not just on Enter or on leaving. */
  isLive?: boolean;
  /** Keeps line breaks, and so applies the value only on leaving. It takes a label, and no other prop of an input. */
  isMultiline?: boolean;
  read?(text: string): unknown;
  /** What is wrong with the value as it stands, by a rule that the schema does not hold. */
  fault?: string;
}

export const words = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

export function Field<T>({ schema, value, onChange, isLive, isMultiline, read, fault, ...rest }: Props<T>): ReactNode {
  const [draft, setDraft] = useState<{ text: string; error?: string }>();
  const apply = (text: string): string | undefined => {
    if (text.trim() === '') return rest.required ? 'It cannot be empty.' : void onChange(undefined);
    const result = schema.safeParse(read ? read(text) : text);
    if (result.success) return void onChange(result.data);
    return result.error.issues[0].message.replace(/^./, (first) => first.toUpperCase());
  };
  const leave = (): void => {
    const error = draft && apply(draft.text);
    setDraft(error ? { ...draft, error } : undefined);
  };
  const props = {
    description: schema.description?.replaceAll('`', ''),
    value: draft?.text ?? (Array.isArray(value) ? value.join(', ') : String(value ?? '')),
    error: draft?.error ?? fault,
    onChange: ({ target: { value: text } }: { target: { value: string } }) =>
      setDraft({ text, error: isLive ? apply(text) : undefined }),
    onBlur: leave,
  };
  return isMultiline ? (
    <Textarea autosize maxRows={8} label={rest.label} {...props} />
  ) : (
    <TextInput onKeyDown={({ key }) => key === 'Enter' && leave()} {...props} {...rest} />
  );
}
