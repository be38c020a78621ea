import { Button, CloseButton, Group, NativeSelect, Paper, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { lookupSchema, type Lookup } from '../../../shared/recipe/item-schema.ts';
import { VALUE_TYPES } from '../../../shared/values/values.ts';
import { editItems, useOwnItem } from '../../state/recipe.ts';
import { Field } from '../../ui/Field.tsx';

const KINDS = { xpath: ['XML', '//CloudCover'], json: ['JSON', 'quality.cloud'], tag: ['Tag', 'TIFFTAG_SOFTWARE'] };
const { shape } = lookupSchema;

function LookupForm({
  lookup,
  onChange,
  onRemove,
}: {
  lookup: Lookup;
  onChange(change: Partial<Lookup>): void;
  onRemove(): void;
}): ReactNode {
  const kind = (Object.keys(KINDS) as (keyof typeof KINDS)[]).find((each) => lookup[each] !== undefined)!;
  return (
    <Paper withBorder p="xs" component={Stack} style={{ gap: 6 }}>
      <Group gap={6} wrap="nowrap">
        <Field
          flex={1}
          aria-label="Property"
          required
          description={undefined}
          schema={shape.property}
          value={lookup.property}
          onChange={(property) => onChange({ property })}
        />
        <NativeSelect
          aria-label="From"
          data={Object.entries(KINDS).map(([value, [label]]) => ({ value, label }))}
          value={kind}
          onChange={({ target: { value } }) => onChange({ [kind]: undefined, [value]: KINDS[value as typeof kind][1] })}
        />
        <CloseButton size="sm" aria-label="Remove this lookup" onClick={onRemove} />
      </Group>
      <Field
        aria-label="XPath, JSON path or tag"
        required
        description={undefined}
        schema={shape[kind]}
        value={lookup[kind]}
        onChange={(where) => onChange({ [kind]: where })}
      />
      <Group gap={6} grow>
        <Field
          aria-label="Asset"
          placeholder="Any asset"
          description={undefined}
          schema={shape.asset}
          value={lookup.asset}
          onChange={(asset) => onChange({ asset })}
        />
        <NativeSelect
          aria-label="Type"
          data={[{ value: '', label: 'Any type' }, ...VALUE_TYPES]}
          value={lookup.type ?? ''}
          onChange={({ target }) => onChange({ type: (target.value || undefined) as Lookup['type'] })}
        />
      </Group>
    </Paper>
  );
}

export function Lookups(): ReactNode {
  const { lookups = [] } = useOwnItem();
  const set = (next: Lookup[]): void => editItems({ lookups: next.length > 0 ? next : undefined });
  return (
    <>
      {lookups.map((lookup, i) => (
        <LookupForm
          key={`${i} of ${lookups.length}`}
          lookup={lookup}
          onChange={(change) => set(lookups.with(i, { ...lookup, ...change }))}
          onRemove={() => set(lookups.toSpliced(i, 1))}
        />
      ))}
      <Button
        variant="default"
        size="compact-xs"
        w="fit-content"
        onClick={() => set([...lookups, { property: 'eo:cloud_cover', xpath: KINDS.xpath[1] }])}
      >
        Add a lookup in XML, JSON or a tag
      </Button>
    </>
  );
}
