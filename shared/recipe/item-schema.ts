import * as z from 'zod';
import { LAYERS } from '../registry/registry.ts';
import { datePattern } from '../values/date-spellings.ts';
import { passing } from '../values/passing.ts';
import { patternReader } from '../values/pattern.ts';
import { VALUE_TYPES } from '../values/values.ts';
import { numeric } from './footprint-schema.ts';
import { text } from './source-schema.ts';

export const DEFAULT_BUCKETS = 256;

const patternSchema = passing(patternReader);

export const providerSchema = z.object({
  name: text.describe('The organisation or person.'),
  description: text.describe('What they did.').optional(),
  roles: z
    .array(z.enum(['producer', 'licensor', 'processor', 'host']))
    .describe('Their part in the data.')
    .optional(),
  url: z.url('write a whole URL, like https://example.org').describe('Their page about the data.').optional(),
});

export const lookupSchema = z.object({
  property: z.string().min(1).describe('The property to set.'),
  xpath: z
    .string()
    .describe(
      'An XPath 1.0 expression on an XML file of the Item. The file’s own prefixes work, and names without one match any namespace.',
    )
    .optional(),
  json: z.string().describe('A path into a JSON file of the Item, like a.b.0 or /a/b/0.').optional(),
  tag: z.string().describe('A TIFF or GDAL tag of a raster, like TIFFTAG_SOFTWARE.').optional(),
  asset: z.string().describe('The key of the asset to read. Default: the first that has the value.').optional(),
  namespaces: z.record(z.string(), z.string()).describe('Further prefixes for the XPath.').optional(),
  type: z.enum(VALUE_TYPES).describe('Default: by the property’s name, and then by the value.').optional(),
});

export const itemSchema = z.object({
  pattern: z
    .union([patternSchema, z.array(patternSchema).min(1)])
    .describe(
      'Reads file names, like `{platform}_{datetime}_{asset}.*`, and gathers those that differ only in asset or extension into one Item.',
    )
    .optional(),
  date_format: passing(datePattern).describe('How dates are written, like %d%m%Y, where that is not plain.').optional(),
  properties: z
    .record(z.string(), z.json())
    .describe('Properties of every Item. One that is read from its files takes precedence.')
    .optional(),
  lookups: z
    .array(
      lookupSchema.refine(
        ({ xpath, json, tag }) => [xpath, json, tag].filter((each) => each !== undefined).length === 1,
        'give one of xpath, json and tag',
      ),
    )
    .describe('Properties that are read from each Item’s files.')
    .optional(),
  table: z
    .object({
      uri: z.string().min(1).describe('A CSV or .xlsx file with a row for each Item.'),
      sheet: text.describe('The sheet of a workbook. Default: the first that holds a table.').optional(),
      key: z
        .string()
        .describe(
          'The column that holds the Item’s id or a file name. Default: one headed id, file or scene, else the first.',
        )
        .optional(),
      columns: z
        .record(z.string(), z.string())
        .describe('The property for each column to take. Default: every column, under its own name.')
        .optional(),
    })
    .describe('Properties from a table.')
    .optional(),
  made_by_tasks: z
    .boolean()
    .describe('Opens no file as a raster. Each Item starts with no geometry, and the collection’s tasks complete it.')
    .optional(),
  statistics: z.boolean().describe('Adds each band’s statistics, which reads every pixel.').optional(),
  histogram: z.boolean().describe('Adds each band’s histogram, which reads every pixel.').optional(),
  histogram_buckets: numeric(z.int().min(3).max(65_536))
    .describe(`How many buckets a histogram has. Default ${DEFAULT_BUCKETS}.`)
    .optional(),
  file_size: z.boolean().describe('Adds file:size.').optional(),
  checksum: z.boolean().describe('Adds file:checksum, a SHA-256 multihash, which reads every byte.').optional(),
  thumbnail: numeric(z.int().min(16).max(2048))
    .describe('Writes a PNG of the first raster, this many pixels on its longer side.')
    .optional(),
  extended: z
    .array(z.string())
    .describe(`Properties, or prefixes like \`s2:*\`, that move to a sidecar file. ${LAYERS} can be one.`)
    .optional(),
});

export type ItemRecipe = z.output<typeof itemSchema>;
export type Lookup = z.output<typeof lookupSchema>;

/** The part that decides what is read from an Item's raster, in a fixed order. Undefined when that is nothing more. */
export function extrasFor(
  { statistics, histogram, histogram_buckets: buckets, checksum, thumbnail, lookups = [] }: ItemRecipe,
  position: number,
): Extras | undefined {
  const extras = {
    statistics,
    histogram,
    buckets: histogram ? buckets : undefined,
    checksum,
    thumbnail: position === 0 ? thumbnail : undefined,
    tags: lookups.some(({ tag }) => tag !== undefined),
  };
  return Object.values(extras).some(Boolean) ? extras : undefined;
}

export type Extras = Pick<ItemRecipe, 'statistics' | 'histogram' | 'checksum' | 'thumbnail'> & {
  tags?: boolean;
  buckets?: number;
};
