import { Checkbox, NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { count } from '../../../shared/format.ts';
import { CLOUDS, forecastsOf, PRODUCTS, REGIONS, type Selection } from '../../../shared/hrrr/archive.ts';
import { hrrrSchemaIn } from '../../../shared/hrrr/schema.ts';
import { adviceOf, type Advice } from '../../../shared/problem.ts';
import { Field } from '../../ui/Field.tsx';

const { shape } = hrrrSchemaIn(z);

const CHOICES = [
  ['region', 'Region', REGIONS],
  ['product', 'Product', PRODUCTS],
  ['cloud', 'Cloud', CLOUDS],
] as const;
const MAX_COUNTED = 200_000;

/** How many files a selection is, in words, or what is wrong with it. */
export function sizeOf(selection: Selection): string | Advice {
  try {
    let files = 0;
    for (const forecasts = forecastsOf(selection); !forecasts.next().done;)
      if (++files === MAX_COUNTED) return `Over ${count(files, 'file')}`;
    return count(files, 'file');
  } catch (error) {
    return adviceOf(error);
  }
}

export function HrrrForm({
  selection,
  onChange,
}: {
  selection: Selection;
  onChange(selection: Selection): void;
}): ReactNode {
  const set = (change: Partial<Selection>): void => onChange({ ...selection, ...change });
  return (
    <>
      {CHOICES.map(([key, label, choices]) => (
        <NativeSelect
          key={key}
          label={label}
          data={Object.entries(choices).map(([value, { name }]) => ({
            value,
            label: name[0].toUpperCase() + name.slice(1),
          }))}
          value={selection[key]}
          onChange={({ target }) => set({ [key]: target.value })}
        />
      ))}
      <SimpleGrid cols={2} spacing="xs">
        {(
          [
            ['start', 'First day'],
            ['end', 'Last day'],
          ] as const
        ).map(([key, label]) => (
          <Field
            key={key}
            label={label}
            description={undefined}
            required
            withAsterisk={false}
            isLive
            schema={shape[key]}
            value={selection[key]}
            onChange={(day) => set({ [key]: day })}
          />
        ))}
        {(
          [
            ['cycle_hours', 'Cycles, UTC', 'All, or 0,12'],
            ['forecast_hours', 'Forecast hours', 'All, or 0-6'],
          ] as const
        ).map(([key, label, placeholder]) => (
          <Field
            key={key}
            {...{ label, placeholder }}
            isLive
            schema={shape[key]}
            value={selection[key]}
            onChange={(hours) => set({ [key]: hours })}
          />
        ))}
      </SimpleGrid>
      <Checkbox
        label="Use the field names of stactools-noaa-hrrr"
        checked={selection.legacy_fields ?? false}
        onChange={({ target }) => set({ legacy_fields: target.checked || undefined })}
      />
    </>
  );
}
