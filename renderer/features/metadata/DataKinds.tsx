import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { DATA_KINDS, type DataKind, type ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { editItems } from '../../state/recipe.ts';
import { Choice } from '../../ui/Choice.tsx';
import { Section } from '../../ui/Section.tsx';

const KINDS: Record<DataKind, [label: string, formats: string]> = {
  cubes: ['Zarr stores', 'Versions 2 and 3. NetCDF is always taken.'],
  vectors: ['Vectors', 'GeoJSON, Shapefile, GeoPackage, FlatGeobuf, GeoParquet and File Geodatabase.'],
  points: ['Point clouds', 'LAS, LAZ and COPC.'],
  photos: ['Photos', 'From drones and phones, with a GPS position.'],
  tracks: ['Tracks and placemarks', 'KML, KMZ and GPX.'],
  tables: ['Tables with coordinates', 'CSV and xlsx, but not a table that is joined.'],
  unnamed: ['Files with no known extension', 'Known by their first bytes, like wrfout_d01 or scene.dat.'],
};
const SPLITS: Record<NonNullable<ItemRecipe['split']> | 'whole', [string, string]> = {
  whole: ['Dataset', 'A file or a store is one Item.'],
  time: ['Time', 'Each time step of a cube is an Item.'],
  variable: ['Variable', 'Each variable of a cube is an Item.'],
  layer: ['Layer', 'Each layer of a vector dataset is an Item.'],
};

/** Which kinds of data become Items beside rasters, and whether a dataset is one Item or several. */
export function DataKinds({ include = [], split }: Pick<ItemRecipe, 'include' | 'split'>): ReactNode {
  const set = (kind: DataKind, isTaken: boolean): void => {
    const kinds = isTaken ? [...include, kind] : include.filter((each) => each !== kind);
    editItems({ include: kinds.length > 0 ? kinds : undefined });
  };
  return (
    <Section title="Cubes, vectors and point clouds" startsClosed={include.length === 0 && !split}>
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
