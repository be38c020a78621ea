import { Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import { parse, stringify } from 'yaml';
import type * as z from 'zod';
import { assertNoLongInteger } from './long-integers.ts';
import { readingBy } from './refusals.ts';
import { useTypedText } from './use-typed-text.ts';

interface Props<T> {
  label: string;
  description: string;
  placeholder: string;
  schema: z.ZodType<T>;
  value: T | undefined;
  onChange(value: T | undefined): void;
}

/** Any fields, one `name: value` a line, checked as they are typed and applied whenever they pass. */
export function FieldsBox<T>({ schema, value, onChange, ...rest }: Props<T>): ReactNode {
  const { input, apply } = useTypedText({
    label: rest.label,
    keptAs: rest.label,
    shown: value === undefined ? '' : stringify(value).trimEnd(),
    read: ({ text }) =>
      text.trim() === ''
        ? () => onChange(undefined)
        : readingBy(schema, () => (assertNoLongInteger(text), parse(text)), onChange),
    onKeystroke: 'apply',
  });
  return (
    <Textarea autosize minRows={2} maxRows={10} classNames={{ input: 'code' }} {...input} onBlur={apply} {...rest} />
  );
}
