import { Checkbox, NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import * as z from 'zod';
import type { TaskDescription } from '../../../shared/api/messages.ts';
import { Field } from '../../ui/Field.tsx';

type Option = TaskDescription['options'][string];
type Values = Record<string, unknown>;

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The task's own schema judges the value, when the preview runs. */
function valueOf(text: string, { type, items }: Option): unknown {
  if (type === 'string') return text;
  if (type !== 'array' || text.startsWith('[')) return jsonOrText(text);
  return text
    .split(/\s*,\s*/)
    .filter(Boolean)
    .map((each) => valueOf(each, items ?? {}));
}

function OptionInput({
  label,
  option,
  value,
  onChange,
}: {
  label: string;
  option: Option;
  value: unknown;
  onChange(value: unknown): void;
}): ReactNode {
  const { description } = option;
  if (option.type === 'boolean')
    return (
      <Checkbox
        {...{ label, description }}
        checked={Boolean(value ?? option.default)}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  if (option.enum)
    return (
      <NativeSelect
        {...{ label, description }}
        data={[{ value: '', label: 'Default' }, ...option.enum.map(String)]}
        value={String(value ?? '')}
        onChange={({ target }) => onChange(option.enum!.find((each) => String(each) === target.value))}
      />
    );
  const isPlain = [value].flat().every((each) => typeof each !== 'object');
  return (
    <Field
      {...{ label, description, onChange }}
      placeholder={String(option.default ?? '')}
      schema={z.unknown()}
      read={(text) => valueOf(text, option)}
      value={isPlain ? value : JSON.stringify(value)}
    />
  );
}

/** A field for each option of the schema, and for any other that is set. */
export function OptionsForm({
  schema = {},
  values = {},
  onChange,
}: {
  schema?: TaskDescription['options'];
  values?: Values;
  onChange(values: Values): void;
}): ReactNode {
  return Object.keys({ ...schema, ...values }).map((name) => (
    <OptionInput
      key={name}
      label={name}
      option={schema[name] ?? {}}
      value={values[name]}
      onChange={(value) => onChange({ ...values, [name]: value })}
    />
  ));
}
