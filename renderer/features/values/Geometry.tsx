import type { ReactNode } from 'react';
import { unknownParts } from '../../../shared/recipe/check-names.ts';
import { itemSchema } from '../../../shared/recipe/item-schema.ts';
import { editItems, useCollection } from '../../state/recipe.ts';
import { Field } from '../../ui/Field.tsx';
import { Section } from '../../ui/Section.tsx';

const { shape } = itemSchema;

export function Geometry(): ReactNode {
  const { id, pattern, geometry, geometry_crs: crs } = useCollection().item ?? {};
  const idSchema = shape.id.unwrap().superRefine((typed, context) => {
    for (const [, fault] of unknownParts({ pattern, id: typed })) context.addIssue(fault);
  });
  return (
    <Section title="Id and geometry" isBare startsClosed>
      <Field
        label="Id"
        placeholder="From the name"
        description={shape.id.unwrap().description?.replaceAll('`', '')}
        schema={idSchema}
        value={id}
        onChange={(next) => editItems({ id: next })}
      />
      <Field
        label="Geometry, where no pixels give one"
        placeholder={'$file("metadata").geometry'}
        description="GeoJSON, WKT or four corners, in a sidecar or a table."
        schema={shape.geometry.unwrap()}
        value={geometry}
        onChange={(next) => editItems({ geometry: next })}
      />
      {geometry && (
        <Field
          label="CRS of the geometry"
          placeholder="Longitude and latitude"
          description={undefined}
          schema={shape.geometry_crs.unwrap()}
          value={crs}
          onChange={(next) => editItems({ geometry_crs: next })}
        />
      )}
    </Section>
  );
}
