import { Button, NativeSelect, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import * as z from 'zod';
import { causeInApp, fixInApp } from '../../../shared/api/plain-words.ts';
import type { TableColumn } from '../../../shared/api/table.ts';
import type { ExplainedFields } from '../../../shared/explain/explanation.ts';
import { sourceText } from '../../../shared/explain/words.ts';
import { count } from '../../../shared/format.ts';
import type { Problem } from '../../../shared/problem.ts';
import { ruleFor } from '../../../shared/validate/extension-rules.ts';
import { useFits } from '../../state/fits.ts';
import { useScan } from '../../state/scan.ts';
import { wantedEndOf } from '../../ui/date-range.ts';
import { labelOf, USUAL_FIELDS } from '../../ui/field-words.ts';
import { Field } from '../../ui/Field.tsx';
import { likelyFieldOf } from '../../ui/likely-field.ts';
import { shown } from '../../ui/value-text.ts';
import { ITEM_FIELDS, ownNameFor } from './choices.ts';

interface Props {
  column: TableColumn;
  property?: string;
  /** The properties of the other columns. */
  taken: string[];
  /** True where an expression reads the column. */
  isRead: boolean;
  problems: Problem[];
  /** The properties of the selected Item. */
  explained?: ExplainedFields;
  onChange(property: string | undefined): void;
}

const FIELDS = [...USUAL_FIELDS, 'keywords', 'license', 'updated'];
/** The value of the option for a name that is typed. */
const OWN_NAME = '(own)';

/** What the Items that are made with the column say of it: its value in the selected one, or why it fails. */
function Outcome({ property, taken, problems, explained, onChange }: Props & { property: string }): ReactNode {
  const detail = useFits((state) => state.detail);
  const isSettled = [useScan(({ status }) => status !== 'reading'), useFits((state) => state.isSettled)].every(Boolean);
  const faults = problems.filter((each) => each.field === `properties.${property}` || wantedEndOf(property, each));
  const fault = faults.find(({ severity }) => severity === 'error') ?? faults[0];
  const otherEnd = fault && wantedEndOf(property, fault);
  if (otherEnd && !taken.includes(otherEnd))
    return (
      <Stack gap={4} align="start">
        <Text fz={11} c="var(--bad)">
          {causeInApp(fault)} A range needs both ends: choose a column for {otherEnd} too.
        </Text>
        {!taken.includes('datetime') && (
          <Button variant="light" size="compact-xs" onClick={() => onChange('datetime')}>
            Use it as datetime
          </Button>
        )}
      </Stack>
    );
  const holder = explained?.[property];
  const isOutranked = holder?.outranked.some(({ setting }) => setting === 'item.table');
  return (
    <>
      {!isSettled && (
        <Text fz={11} c="dimmed">
          {property} is being read…
        </Text>
      )}
      {isSettled && detail && (
        <Text fz={11} c="dimmed" lineClamp={2}>
          {property}: <b>{shown(detail.whole.properties[property])}</b> in {detail.id}
        </Text>
      )}
      {isSettled && holder && holder.setting !== 'item.table' && (
        <Text fz={11} style={{ overflowWrap: 'anywhere' }}>
          That value is from {sourceText(holder)}.{isOutranked && ' It outranks this column.'}
        </Text>
      )}
      {fault && (
        <Text fz={11} c={fault.severity === 'error' ? 'var(--bad)' : undefined}>
          {causeInApp(fault)} {fixInApp(fault)} {faults.length > 1 && `(${count(faults.length, 'problem')} in all.)`}
        </Text>
      )}
    </>
  );
}

/** Gives one column a STAC field, a name of its own or nothing. */
export function ColumnChoice(props: Props): ReactNode {
  const { column, property, taken, isRead, onChange } = props;
  const { heading, example } = column;
  // The box stays while its name is being typed, also where that name is a STAC field's.
  const [named, setNamed] = useState<string>();
  const likely = ruleFor(heading.toLowerCase()) ? heading.toLowerCase() : likelyFieldOf(heading);
  const fields = FIELDS.filter((field) => field !== likely);
  const hasOwnName = property !== undefined && (property === named || ![likely, ...fields].includes(property));
  const optionOf = (field: string): { value: string; label: string; disabled: boolean } => ({
    value: field,
    label: `${labelOf(field)} · ${field}`,
    disabled: taken.includes(field),
  });
  const nameSchema = z
    .string()
    .trim()
    .refine((name) => !taken.includes(name), 'another column has this name')
    .refine((name) => !ITEM_FIELDS.includes(name), 'every Item has a field of this name');
  const name = (next: string | undefined): void => {
    setNamed(next);
    onChange(next);
  };
  const choose = (value: string): void => {
    if (value === OWN_NAME) return name(ownNameFor(heading, [...taken, ...ITEM_FIELDS, ...FIELDS]));
    setNamed(undefined);
    onChange(value || undefined);
  };
  return (
    <div role="group" aria-label={`Column ${heading}`} className="column-choice" data-exported={property !== undefined}>
      <div>
        <Text size="xs" fw={600} truncate title={heading}>
          {heading}
        </Text>
        <Text fz={11} c="dimmed" truncate title={example}>
          {example ?? 'Empty'}
        </Text>
      </div>
      <NativeSelect
        aria-label={`Export ${heading} as`}
        data={[
          { value: '', label: 'Not exported' },
          { value: OWN_NAME, label: 'A name of its own' },
          ...(likely ? [{ group: 'Suggested', items: [optionOf(likely)] }] : []),
          { group: 'STAC fields', items: fields.map(optionOf) },
        ]}
        value={hasOwnName ? OWN_NAME : (property ?? '')}
        onChange={({ target }) => choose(target.value)}
      />
      {hasOwnName && (
        <Field aria-label={`Name for ${heading}`} required schema={nameSchema} value={property} onChange={name} />
      )}
      {property !== undefined && <Outcome {...props} property={property} />}
      {isRead && (
        <Text fz={11} c="dimmed">
          An expression reads this column, and its result is exported.
        </Text>
      )}
    </div>
  );
}
