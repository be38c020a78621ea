import { CloseButton, Group, NativeSelect, Paper, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { lookupSchema, type Lookup } from '../../../shared/recipe/item-schema.ts';
import { VALUE_TYPES } from '../../../shared/values/values.ts';
import { useCollection } from '../../state/recipe.ts';
import { editSetting } from '../../state/settings.ts';
import { AddRow } from '../../ui/AddRow.tsx';
import { Field } from '../../ui/Field.tsx';
import { TextScope } from '../../ui/TextScope.tsx';
import { useRows } from '../../ui/use-rows.ts';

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
          placeholder="eo:cloud_cover"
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
          onChange={({ target: { value } }) => onChange({ [kind]: undefined, [value]: lookup[kind] })}
        />
        <CloseButton size="sm" aria-label="Remove this lookup" onClick={onRemove} />
      </Group>
      <Field
        aria-label="XPath, JSON path or tag"
        required
        description={undefined}
        placeholder={KINDS[kind][1]}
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

const isWhole = ({ property, xpath, json, tag }: Lookup): boolean => Boolean(property && (xpath || json || tag));

export function Lookups(): ReactNode {
  const { lookups = [] } = useCollection().item ?? {};
  const { rows, isAdding, add, set, remove } = useRows(lookups, isWhole, (next) => editSetting('item.lookups', next));
  return (
    <>
      {rows.map((lookup, i) => (
        <TextScope key={`${i} of ${rows.length}`} name={String(i)}>
          <LookupForm lookup={lookup} onChange={(change) => set(i, change)} onRemove={() => remove(i)} />
        </TextScope>
      ))}
      <AddRow
        label="Add a lookup in XML, JSON or a tag"
        lacking={isAdding ? 'a property, and a path or a tag' : undefined}
        onAdd={() => add({ property: '', xpath: '' })}
      />
    </>
  );
}
