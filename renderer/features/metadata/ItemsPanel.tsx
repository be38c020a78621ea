import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { itemSchema } from '../../../shared/recipe/item-schema.ts';
import { DEFAULT_BUCKETS } from '../../../shared/recipe/item-traits.ts';
import { LAYERS, selectionOf } from '../../../shared/registry/registry.ts';
import { editItems, useCollection } from '../../state/recipe.ts';
import { editSetting } from '../../state/settings.ts';
import { Field } from '../../ui/Field.tsx';
import { Section } from '../../ui/Section.tsx';
import { CommonFields } from './CommonFields.tsx';
import { DataKinds } from './DataKinds.tsx';
import { Lookups } from './Lookups.tsx';
import { Links } from './Links.tsx';
import { PresetChanges, useWayBack } from './PresetChanges.tsx';

const SWITCHES = {
  statistics: 'Band statistics',
  histogram: 'Histograms',
  file_size: 'File size',
  checksum: 'Checksum',
  centroid: 'Centroid',
};
const { shape } = itemSchema;

/** `names` says how files are gathered into Items, and `values` what is taken from them. */
export function ItemsPanel({ names, values }: { names: ReactNode; values: ReactNode }): ReactNode {
  const collection = useCollection();
  const { item = {} } = collection;
  const wayBack = useWayBack();
  return (
    <>
      {!selectionOf(collection) && (
        <>
          {names}
          <DataKinds include={item.include} split={item.split} />
          <Section title="From sidecars and tags">{values}</Section>
          <Section title="Lookups" startsClosed={!item.lookups}>
            <Lookups />
          </Section>
          <Section title="From the rasters" startsClosed>
            {(Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]).map((key) => (
              <Checkbox
                key={key}
                label={SWITCHES[key]}
                description={shape[key].unwrap().description}
                checked={item[key] ?? false}
                onChange={({ target }) => editItems({ [key]: target.checked || undefined })}
              />
            ))}
            {item.histogram && (
              <Field
                label="Histogram buckets"
                placeholder={String(DEFAULT_BUCKETS)}
                schema={shape.histogram_buckets.unwrap()}
                value={item.histogram_buckets}
                onChange={(buckets) => editItems({ histogram_buckets: buckets })}
              />
            )}
            <Field
              label="Thumbnail size"
              placeholder="None, or 256"
              schema={shape.thumbnail.unwrap()}
              value={item.thumbnail}
              onChange={(thumbnail) => editItems({ thumbnail })}
            />
          </Section>
        </>
      )}
      <CommonFields
        values={item.properties ?? {}}
        buttonFor={(property) => wayBack(`item.properties.${property}`)}
        onChange={(property, value) => editSetting(`item.properties.${property}`, value)}
      />
      <Links
        links={item.links}
        extensions={item.extensions}
        onChange={(key, list) => editSetting(`item.${key}`, list)}
      />
      <Section title="Extended metadata" startsClosed={!item.extended}>
        <Field
          label="Move to a sidecar"
          placeholder={`s2:*, ${LAYERS}`}
          list="words"
          schema={shape.extended.unwrap()}
          value={item.extended}
          onChange={(extended) => editItems({ extended })}
        />
      </Section>
      <PresetChanges />
    </>
  );
}
