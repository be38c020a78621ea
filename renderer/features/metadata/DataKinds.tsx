import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { DATA_KINDS, type DataKind, type ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { editItems } from '../../state/recipe.ts';
import { Choice } from '../../ui/Choice.tsx';
import { KINDS } from '../../ui/data-kinds.ts';
import { Section } from '../../ui/Section.tsx';

const SPLITS: Record<NonNullable<ItemRecipe['split']> | 'whole', [string, string]> = {
  whole: ['File', 'A file, a store or a folder of photos is one Item.'],
  time: ['Time', 'Each time step of a cube is an Item.'],
  variable: ['Variable', 'Each variable of a cube is an Item.'],
  layer: ['Layer', 'Each layer of a vector dataset is an Item.'],
  table: ['Table', 'Each layer is an Item, and so is each table of raster tiles in a GeoPackage.'],
  photo: ['Photo', 'Each photo of a folder is an Item.'],
};

/** Which kinds of data become Items beside rasters, and whether a dataset is one Item or several. */
export function DataKinds({ include = [], split }: Pick<ItemRecipe, 'include' | 'split'>): ReactNode {
  const set = (kind: DataKind, isTaken: boolean): void => {
    const kinds = isTaken ? [...include, kind] : include.filter((each) => each !== kind);
    editItems({ include: kinds.length > 0 ? kinds : undefined });
  };
  return (
    <Section title="Kinds of data" startsClosed={include.length === 0 && !split}>
      {DATA_KINDS.map((kind) => (
        <Checkbox
          key={kind}
          label={KINDS[kind][0]}
          description={KINDS[kind][1]}
          checked={include.includes(kind)}
          onChange={({ target }) => set(kind, target.checked)}
        />
      ))}
      <Choice
        label="An Item for each"
        choices={SPLITS}
        value={split ?? 'whole'}
        onChange={(next) => editItems({ split: next === 'whole' ? undefined : next })}
      />
    </Section>
  );
}
