import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { editOptions, useOption } from '../../state/recipe.ts';
import { Choice } from '../../ui/Choice.tsx';
import { OptionField } from './OptionField.tsx';

export function PlaceControls(): ReactNode {
  const [crs, isForced = false, antimeridian = 'split'] = useOption(
    (options) => [options.crs, options.force_crs, options.antimeridian] as const,
  );
  return (
    <>
      <OptionField name="crs" label="Source CRS" placeholder="Each file’s own" />
      {crs && (
        <Checkbox
          label="Use it even for files that have their own"
          checked={isForced}
          onChange={({ target }) => editOptions({ force_crs: target.checked || undefined })}
        />
      )}
      <OptionField name="dst_crs" label="Destination CRS" placeholder="None" />
      <Choice
        label="At the antimeridian"
        choices={{
          split: ['Split', 'Cuts the footprint at ±180°, as GeoJSON asks.'],
          normalize: ['Normalize', 'Keeps it whole, with longitudes past ±180°.'],
        }}
        value={antimeridian}
        onChange={(value) => editOptions({ antimeridian: value })}
      />
    </>
  );
}
