import { CloseButton, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { colourOfClass } from '../../../shared/items/look.ts';
import { isSame } from '../../../shared/merge/align.ts';
import { numeric } from '../../../shared/recipe/footprint-schema.ts';
import { inStacNames, STAC_NAMES } from '../../../shared/recipe/stac-names.ts';
import { classNameFor } from '../../../shared/stac/class-names.ts';
import { rangeWithout } from '../../../shared/stac/nodata.ts';
import { AddRow } from '../../ui/AddRow.tsx';
import { Field } from '../../ui/Field.tsx';
import { useRows } from '../../ui/use-rows.ts';

export type Class = Record<string, unknown>;

export const asList = (written: unknown): Class[] => inStacNames({ classes: written })[STAC_NAMES.classes] as Class[];

/** Classes as a recipe's map from each value to a name or a class. An unchanged one stays as it is in `written`. */
export function asMap(classes: Class[], written: Record<string, unknown>): Record<string, unknown> {
  const before = asList(written);
  return Object.fromEntries(
    classes.map(({ value, ...rest }) => {
      const isUnchanged = before.some((old) => isSame(old, { value, ...rest }));
      return [value, isUnchanged ? written[String(value)] : String(Object.keys(rest)) === 'name' ? rest.name : rest];
    }),
  );
}

/** The field that a class's words are shown from and typed into. */
const wordsFieldOf = ({ title, description }: Class): 'title' | 'description' =>
  title === undefined && description !== undefined ? 'description' : 'title';

/** A class with other words. A name that was not made from the old words stays. */
function withWords(old: Class, words: string, others: Class[]): Class {
  const field = wordsFieldOf(old);
  const made = classNameFor(String(old[field]), old.value);
  const hasOwnName =
    old[field] !== undefined && !new RegExp(`^(${made}|class)(_-?\\d+)*$`).test(String(old.name ?? made));
  const taken = others.map(({ name }) => name);
  return { name: hasOwnName ? old.name : classNameFor(words, old.value, taken), [field]: words };
}

/** What each stored value means. People write a class in words, and programs get a name made of those. */
export function Classes({
  classes,
  dataType,
  onChange,
}: {
  classes: Class[];
  dataType: unknown;
  onChange(classes: Class[] | null): void;
}): ReactNode {
  const { rows, isAdding, add, set, remove } = useRows(
    classes,
    ({ name }) => name !== undefined,
    (list) => onChange(list ?? null),
  );
  const next = Math.max(0, ...classes.map(({ value }) => Number(value))) + 1;
  const valueAt = (at: number): z.ZodType<number> =>
    numeric(z.int('write a whole number'))
      .refine((value) => classes.every((other, i) => i === at || other.value !== value), 'another class has this value')
      .superRefine((value, context) => {
        const range = rangeWithout(dataType, value);
        if (range) context.addIssue(`a band of ${dataType} holds ${range}`);
      });
  return (
    <Stack gap={4}>
      {rows.map((each, at) => (
        <Group key={`${at} of ${rows.length}`} gap={6} wrap="nowrap" align="start">
          <input
            type="color"
            className="colour"
            aria-label={`Colour of class ${each.value}`}
            value={colourOfClass(each, at)}
            onChange={({ target }) => set(at, { color_hint: target.value.slice(1).toUpperCase() })}
          />
          <Field
            w={54}
            required
            aria-label={`Value of class ${each.value}`}
            schema={valueAt(at)}
            value={each.value as number}
            onChange={(value) => set(at, { value })}
          />
          <Field
            flex={1}
            required
            aria-label={`Name of class ${each.value}`}
            schema={z.string()}
            placeholder="Name"
            autoFocus={at === classes.length}
            title={each.name === undefined ? undefined : `Written with the name ${each.name}`}
            value={String(each[wordsFieldOf(each)] ?? each.name ?? '')}
            onChange={(words) => set(at, withWords(each, words!, rows.toSpliced(at, 1)))}
          />
          <CloseButton size="sm" mt={4} aria-label={`Remove class ${each.value}`} onClick={() => remove(at)} />
        </Group>
      ))}
      <AddRow
        label="Add a class"
        lacking={isAdding ? 'a name' : undefined}
        onAdd={() => add({ value: next, color_hint: colourOfClass({}, classes.length).slice(1) })}
      />
    </Stack>
  );
}
