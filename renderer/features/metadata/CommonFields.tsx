import { Button, Group, SimpleGrid, Text, TextInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import * as z from 'zod';
import { checkProperties } from '../../../shared/validate/core.ts';
import { Field } from '../../ui/Field.tsx';
import { propertyText, readProperty } from '../../ui/property-text.ts';
import { refusalOf } from '../../ui/refusals.ts';
import { Section } from '../../ui/Section.tsx';
import { useFormText } from '../../ui/use-typed-text.ts';
import { Providers, type Provider } from './Providers.tsx';

interface Props {
  values: Record<string, unknown>;
  /** The properties that differ between several Items, each with one Item's value. `values` has their common part. */
  mixed?: Map<string, unknown>;
  /** `values` with a bigint for each integer that those hold rounded. */
  exact?: Record<string, unknown>;
  /** What stands at the end of a property's field. */
  buttonFor?(property: string): ReactNode;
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

const ANY = z.unknown();

function noteOn(value: unknown, isMixed?: boolean): string | undefined {
  if (isMixed && value !== undefined) return 'What all have in common. Each Item keeps the rest.';
  const isLong = Number.isInteger(value) && !Number.isSafeInteger(value);
  return isLong ? 'This is shown rounded. The file keeps every digit.' : undefined;
}

function PropertyField(props: Props & { property: string; label: string }): ReactNode {
  const { property, label, values, mixed, exact, buttonFor, onChange } = props;
  const value = values[property];
  const shown = exact?.[property] ?? value;
  const isMixed = mixed?.has(property);
  const finding = checkProperties({ datetime: '2000-01-01T00:00:00Z', ...values }).find(
    ({ field }) => field === `properties.${property}` && !isMixed,
  );
  return (
    <Field
      label={label}
      isMultiline={property === 'description'}
      placeholder={isMixed ? 'Differs between Items' : undefined}
      description={noteOn(shown, isMixed)}
      rightSection={buttonFor?.(property)}
      schema={ANY}
      show={() => propertyText(property, shown)}
      read={(text, before) =>
        readProperty(property, text, mixed?.get(property) ?? before, propertyText(property, shown))
      }
      fault={finding && `It ${finding.cause}. ${finding.fix}`}
      value={value}
      onChange={(next) => onChange(property, next)}
    />
  );
}

function readNew(property: string, text: string): { data?: unknown; error?: string } {
  try {
    return { data: readProperty(property, text) };
  } catch (error) {
    return { error: refusalOf(error) };
  }
}

function NewProperty({ onChange }: Pick<Props, 'onChange'>): ReactNode {
  const [[name, text], setDraft] = useState(['', '']);
  const { data, error } = readNew(name.trim(), text);
  const refusal = name.trim() && text.trim() ? error : 'Give both a name and a value.';
  const clear = (): void => setDraft(['', '']);
  const add = (): void => (onChange(name.trim(), data), clear());
  const ref = useFormText({
    label: 'New property',
    text: text.trim() ? text : undefined,
    refusal,
    apply: add,
    drop: clear,
  });
  return (
    <Group gap={6} wrap="nowrap" align="start">
      <TextInput
        ref={ref}
        aria-label="New property"
        placeholder="eo:cloud_cover"
        value={name}
        onChange={({ target }) => setDraft([target.value, text])}
      />
      <TextInput
        aria-label="Its value"
        placeholder="Value"
        error={text && error}
        value={text}
        onChange={({ target }) => setDraft([name, target.value])}
      />
      <Button variant="default" flex="none" disabled={Boolean(refusal)} onClick={add}>
        Add
      </Button>
    </Group>
  );
}

/** The title of the section that has a property's field. */
export function sectionOfProperty(property: string): string {
  if (property === 'providers') return 'Providers';
  return Object.keys(GROUPS).find((title) => Object.hasOwn(GROUPS[title], property)) ?? 'Other properties';
}

/** STAC's common metadata and any other property, checked by its rules as they are edited. */
export function CommonFields(props: Props): ReactNode {
  const { values, mixed = new Map<string, unknown>(), onChange } = props;
  const others = [...new Set([...Object.keys(values), ...mixed.keys()])].filter((property) => !COMMON.has(property));
  return (
    <>
      {Object.entries(GROUPS).map(([title, fields]) => (
        <Section
          key={title}
          title={title}
          startsClosed={Object.keys(fields).every((property) => values[property] === undefined && !mixed.has(property))}
        >
          <SimpleGrid cols={1} spacing="xs">
            {Object.entries(fields).map(([property, label]) => (
              <PropertyField key={property} {...props} {...{ property, label }} />
            ))}
          </SimpleGrid>
        </Section>
      ))}
      <Section title="Providers" startsClosed>
        {mixed.has('providers') && (
          <Text fz={11} c="dimmed">
            These are the providers that all have in common. Each Item keeps its others.
          </Text>
        )}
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
