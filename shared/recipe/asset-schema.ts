import * as z from 'zod';
import { ruleFor } from '../validate/extension-rules.ts';
import { findingsBy } from '../validate/rules.ts';
import { templatesIn } from '../values/template.ts';
import { text } from './source-schema.ts';
import { inStacNames } from './stac-names.ts';

type Fields = Record<string, unknown>;

/** Checks literal values against STAC's rules. An expression's result is checked later, when it is known. */
export function keepsStacRules(fields: Fields, context: z.RefinementCtx, rename = inStacNames): void {
  for (const [name, written] of Object.entries(fields))
    for (const [stacName, value] of Object.entries(rename({ [name]: written }))) {
      const rule = value !== null && templatesIn(value).length === 0 && ruleFor(stacName, true);
      for (const { severity, field, cause, fix } of rule ? findingsBy(rule, value, 'it') : [])
        if (severity === 'error')
          context.addIssue({
            code: 'custom',
            path: [name],
            message: `${field.replace(/^it(?=\[)/, 'entry ')} ${cause}. ${fix.replace(/\.$/, '')}`,
          });
    }
}

const amount = z.union([z.number(), z.string(), z.null()]);
const globs = z.union([text, z.array(text).min(1)]);
export const anyFields = z.record(z.string(), z.json());
export const stacFields = anyFields.superRefine((fields, context) => keepsStacRules(fields, context, (same) => same));

const classShape = {
  classes: z
    .json()
    .describe('What its values mean: a list of STAC classes, or a map from each value to a name or to a class.'),
  bitfields: z
    .json()
    .describe('What its bits mean: a list with offset, length (default 1), name and classes for each field.'),
};

export const bandSchema = z
  .looseObject({
    name: text.nullable().describe('Default: the asset’s key for a single band, else b1, b2….'),
    description: text.nullable().describe('What it holds.'),
    common_name: text.nullable().describe('Its name in the eo extension, like red or nir08.'),
    center_wavelength: amount.describe('In micrometres.'),
    full_width_half_max: amount.describe('In micrometres.'),
    unit: text.nullable().describe('Of its values, once they are scaled.'),
    nodata: amount.describe('In place of the file’s own, for the footprint too. null takes the field away.'),
    scale: amount.describe('A value is the stored number times this, plus the offset.'),
    offset: amount.describe('Added after the scale.'),
    spatial_resolution: amount.describe('In metres.'),
    sampling: text.nullable().describe('area or point.'),
    ...classShape,
  })
  .partial()
  .superRefine((band, context) => keepsStacRules(band, context));

export const assetRuleSchema = z
  .object({
    match: globs.describe(
      'The files that it is for: a name’s {asset} part, with or without the extension, a whole file name, or a key from an earlier rule. * stands for anything. Default: every file.',
    ),
    keys: globs.describe('Only the assets that have one of these keys so far, whatever their files’ names.'),
    where: z.record(z.string(), globs).describe('Only where these parts of the name have one of these values.'),
    key: text
      .refine(
        (key) => key !== '' && !key.includes('${{'),
        'write a name, in which {part} stands for a part of the file’s name',
      )
      .describe('The asset’s key. {part} stands for a part of the name, and {key} for the key so far.'),
    title: text.describe('A short name for people.'),
    description: text.describe('What it holds.'),
    roles: z
      .preprocess((roles) => (typeof roles === 'string' ? [roles] : roles), z.array(z.string()))
      .describe('Default: data, metadata or thumbnail, by the kind of file.'),
    type: text.describe('The media type. Default: the file’s own.'),
    fields: stacFields.describe('Any other fields of the asset. null takes one away.'),
    band: bandSchema.describe('What holds for each of its bands. A field with a prefix is written as it is.'),
    bands: z.array(bandSchema).describe('What holds for its bands one by one, with the keys of band.'),
    ...classShape,
    required: z.boolean().describe('Reports an Item that lacks it.'),
    skip: z.boolean().describe('Leaves the file out.'),
    open: z.boolean().describe('false attaches the file without reading it, as is done with a thumbnail.'),
  })
  .partial()
  .superRefine(({ classes, bitfields }, context) => keepsStacRules({ classes, bitfields }, context));

export const linkSchema = z.looseObject({
  rel: z.string().min(1).describe('What the target is to it, like license or cite-as.'),
  href: z.string().min(1).describe('The target.'),
  type: text.describe('The target’s media type.').optional(),
  title: text.describe('A short name for people.').optional(),
});

export const extensionsSchema = z.array(z.url('write the URL of the extension’s schema'));

export type AssetRule = z.output<typeof assetRuleSchema>;
export type BandRule = z.output<typeof bandSchema>;
