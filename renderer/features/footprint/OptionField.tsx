import type { ReactNode } from 'react';
import type * as z from 'zod';
import type { FootprintOptions } from '../../../shared/footprint/options.ts';
import { footprintShape } from '../../../shared/recipe/footprint-schema.ts';
import { editOptions, useOption } from '../../state/recipe.ts';
import { Field } from '../../ui/Field.tsx';

interface Props {
  name: keyof FootprintOptions;
  label: string;
  placeholder?: string;
  description?: string;
}

/** A footprint option that is typed. */
export function OptionField({ name, ...rest }: Props): ReactNode {
  const schema: z.ZodType = footprintShape[name];
  return (
    <Field
      schema={schema}
      value={useOption((options) => options[name])}
      onChange={(value) => editOptions({ [name]: value })}
      {...rest}
    />
  );
}
