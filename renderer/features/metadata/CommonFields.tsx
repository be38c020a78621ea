import { Button, Group, SimpleGrid, TextInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import * as z from 'zod';
import { messageOf } from '../../../shared/problem.ts';
import { checkProperties } from '../../../shared/validate/core.ts';
import { valueOf } from '../../../shared/values/values.ts';
import { Field } from '../../ui/Field.tsx';
import { Section } from '../../ui/Section.tsx';
import { Providers, type Provider } from './Providers.tsx';

interface Props {
  values: Record<string, unknown>;
  /** Undefined removes the property. */
  onChange(property: string, value: unknown): void;
}

const GROUPS: Record<string, Record<string, string>> = {
  Basics: { title: 'Title', description: 'Description', keywords: 'Keywords', license: 'Licence' },
  Instrument: {
    platform: 'Platform',
    instruments: 'Instruments',
    constellation: 'Constellation',
    mission: 'Mission',
    gsd: 'Ground sample distance, m',
  },
  Dates: { datetime: 'Time', start_datetime: 'Start', end_datetime: 'End', created: 'Created', updated: 'Updated' },
};
const COMMON = new Set(['providers', ...Object.values(GROUPS).flatMap(Object.keys)]);

/** Reads typed text as the property's kind of value. */
function schemaFor(property: string): z.ZodType {
  return z.string().transform((text, context) => {
    try {
      return /^\s*[[{"]/.test(text) && !COMMON.has(property) ? (JSON.parse(text) as unknown) : valueOf(property, text);
    } catch (error) {
      return context.addIssue(messageOf(error));
    }
  });
}

function PropertyField({ property, label, values, onChange }: Props & { property: string; label: string }): ReactNode {
  const finding = checkProperties({ datetime: '2000-01-01T00:00:00Z', ...values }).find(
    ({ field }) => field === `properties.${property}`,
  );
  const value = values[property];
  const shown = typeof value === 'object' && value !== null && !COMMON.has(property) ? JSON.stringify(value) : value;
  return (
    <Field
      label={label}
      isMultiline={property === 'description' || String(shown).includes('\n')}
      schema={schemaFor(property)}
      fault={finding && `It ${finding.cause}. ${finding.fix}`}
      value={shown}
      onChange={(next) => onChange(property, next)}
    />
  );
}

function NewProperty({ onChange }: Pick<Props, 'onChange'>): ReactNode {
  const [[name, text], setDraft] = useState(['', '']);
  const { data, error } = schemaFor(name.trim()).safeParse(text);
  return (
    <Group gap={6} wrap="nowrap" align="start">
      <TextInput
        aria-label="New property"
        placeholder="eo:cloud_cover"
        value={name}
        onChange={({ target }) => setDraft([target.value, text])}
      />
      <TextInput
        aria-label="Its value"
        placeholder="Value"
        error={text && error?.issues[0].message}
        value={text}
        onChange={({ target }) => setDraft([name, target.value])}
      />
      <Button
        variant="default"
        flex="none"
        disabled={!name.trim() || !text.trim() || Boolean(error)}
        onClick={() => (onChange(name.trim(), data), setDraft(['', '']))}
      >
        Add
      </Button>
    </Group>
  );
}

/** STAC's common metadata and any other property, checked by its rules as they are edited. */
export function CommonFields(props: Props): ReactNode {
  const { values, onChange } = props;
  const others = Object.keys(values).filter((property) => !COMMON.has(property));
  return (
    <>
      {Object.entries(GROUPS).map(([title, fields]) => (
        <Section
          key={title}
          title={title}
          startsClosed={Object.keys(fields).every((property) => values[property] === undefined)}
        >
          <SimpleGrid cols={1} spacing="xs">
            {Object.entries(fields).map(([property, label]) => (
              <PropertyField key={property} {...props} {...{ property, label }} />
            ))}
          </SimpleGrid>
        </Section>
      ))}
      <Section title="Providers" startsClosed>
        <Providers
          providers={Array.isArray(values.providers) ? (values.providers as Provider[]) : undefined}
          onChange={(providers) => onChange('providers', providers)}
        />
      </Section>
      <Section title="Other properties" startsClosed>
        {others.map((property) => (
          <PropertyField key={property} {...props} property={property} label={property} />
        ))}
        <NewProperty onChange={onChange} />
      </Section>
    </>
  );
}
