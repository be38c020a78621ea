import * as z from 'zod';
import { storeSchema } from './source-schema.ts';

export const FORMATS = ['tree', 'ndjson', 'geoparquet'] as const;
export const CATALOG_TYPES = ['SELF_CONTAINED', 'RELATIVE_PUBLISHED', 'ABSOLUTE_PUBLISHED'] as const;

const url = z.string().regex(/^\w\w+:\/\/[^?#\s]+$/, 'write a URL with no query, like https://example.org/stac');

export const publishingShape = {
  format: z
    .preprocess(
      (value) => (typeof value === 'string' ? value.split(',').map((each) => each.trim()) : value),
      z.array(z.enum(FORMATS)).min(1),
    )
    .describe('How Items are written. Default tree.'),
  catalog_type: z
    .preprocess(
      (value) => (typeof value === 'string' ? value.toUpperCase().replaceAll('-', '_') : value),
      z.enum(CATALOG_TYPES),
    )
    .describe('Relative links (default); those and a self link on the root; or absolute links throughout.'),
  publish_url: url.describe(
    'Where the catalog’s folder will be served, for absolute links. Default: where it is written.',
  ),
  layout: z
    .string()
    .refine(
      (template) => !template.endsWith('.json') || template.endsWith('${id}.json'),
      'an Item’s file is named ${id}.json',
    )
    .describe('Each Item’s folder within its Collection, like `${year}/${month}`. Default `${id}`.'),
  subcatalogs: z.boolean().describe('Makes a Catalog of each folder of the layout.'),
  copy_assets: z.boolean().describe('Copies each asset beside its Item.'),
  asset_base_url: url.describe('Links assets that are not copied as this URL and their path within the source.'),
  stac_version: z
    .preprocess(
      (value) => ({ '1': '1.0.0', '1.0': '1.0.0', '1.1': '1.1.0' })[String(value)] ?? value,
      z.enum(['1.1.0', '1.0.0']),
    )
    .describe('Default 1.1.0.'),
};

export const publishingSchema = z.object(publishingShape).partial();
export const exportSchema = storeSchema.partial().extend(publishingSchema.shape);

export type Publishing = z.output<typeof publishingSchema>;
export type CatalogType = (typeof CATALOG_TYPES)[number];
