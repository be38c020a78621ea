import * as z from 'zod';
import { LAYERS } from '../registry/registry.ts';
import { datePattern } from '../values/date-spellings.ts';
import { passing } from '../values/passing.ts';
import { patternReader } from '../values/pattern.ts';
import { VALUE_TYPES } from '../values/values.ts';
import { anyFields, assetRuleSchema, extensionsSchema, linkSchema } from './asset-schema.ts';
import { numeric } from './footprint-schema.ts';
import { DEFAULT_BUCKETS } from './item-traits.ts';
import { pattern as regularExpression, text } from './source-schema.ts';

const patternSchema = passing(patternReader);
const patternsSchema = z.union([patternSchema, z.array(patternSchema).min(1)]);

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
      'An XPath 1.0 expression on an XML file of the Item. The file’s own prefixes work, and a name without one matches the file’s default namespace.',
    )
    .optional(),
  json: z.string().describe('A path into a JSON file of the Item, like a.b.0 or /a/b/0.').optional(),
  tag: z.string().describe('A TIFF or GDAL tag of a raster, like TIFFTAG_SOFTWARE.').optional(),
  asset: z.string().describe('The key of the asset to read. Default: the first that has the value.').optional(),
  namespaces: z.record(z.string(), z.string()).describe('Further prefixes for the XPath.').optional(),
  type: z.enum(VALUE_TYPES).describe('Default: by the property’s name, and then by the value.').optional(),
});

/** The schema for an expression. YAML reads one like 30 or true as the value itself, so not only text is accepted. */
const expression = z.union(
  [z.string(), z.number(), z.boolean(), z.null()],
  'write an expression, in quotation marks if it starts with [ or {',
);

/** The keys that describe a product. A recipe with none of them gets the default rules for files and assets. */
const productShape = {
  parts: z
    .record(z.string(), regularExpression)
    .describe(
      'A regular expression for each part of the pattern that is no property. Expressions read it as name.PART.',
    ),
  group: z
    .array(z.string())
    .min(1)
    .describe(
      'The parts that an Item’s files share, where their names differ in more than the asset. The pattern then also sees the folders above the source. A file whose name lacks some of them joins every Item that has the others.',
    ),
  takes: z
    .enum(['all', 'matching', 'rest'])
    .describe(
      'Every file (default); only those that fit the pattern; or those that no matching collection of the recipe takes.',
    ),
  id: text.describe('The Item’s id, in which {part} stands for a part of the name, and ${{ }} holds an expression.'),
  assets: z
    .array(assetRuleSchema)
    .describe('Rules on files’ names. Each that fits applies, and a later one has the last word.'),
  incomplete: z
    .enum(['error', 'warning', 'skip'])
    .describe(
      'An Item that lacks a required asset is written and is an error (default) or a warning, or is left out with an error.',
    ),
  footprint_asset: z
    .union([text, z.array(text)])
    .describe(
      'The key of the asset that gives the footprint, or several in order of choice. An empty list leaves it to geometry. Default: the first that is no quality layer.',
    ),
  geometry: z
    .string()
    .describe(
      'An expression for the footprint of an Item with no placed pixels: GeoJSON, WKT, a list of [x, y], or [west, south, east, north].',
    ),
  geometry_crs: text.describe('The CRS of geometry, which may hold ${{ }}. Default: longitude and latitude.'),
  values: z
    .record(z.string(), expression)
    .describe('Expressions that others use as $NAME. Each is worked out when it is first needed.'),
  computed: z
    .record(z.string(), expression)
    .describe('An expression for each property that differs from Item to Item.'),
  centroid: z.boolean().describe('Adds proj:centroid.'),
  links: z.array(linkSchema).describe('Further links of every Item.'),
  extensions: extensionsSchema.describe('Schemas to list beyond those that follow from the fields.'),
  edits: z
    .record(z.string(), anyFields)
    .describe('By id, changes to single Items as a JSON merge patch: any field can be set, and null takes one away.'),
};

export const DATA_KINDS = ['cubes', 'vectors', 'points', 'photos', 'tracks', 'tables', 'unnamed'] as const;
export type DataKind = (typeof DATA_KINDS)[number];

export const itemSchema = z.object({
  pattern: patternsSchema
    .describe(
      'Reads file names, like `{platform}_{datetime}_{asset}.*`, and gathers those that differ only in asset or extension into one Item.',
    )
    .optional(),
  ...z.object(productShape).partial().shape,
  date_format: passing(datePattern).describe('How dates are written, like %d%m%Y, where that is not plain.').optional(),
  properties: z
    .record(z.string(), z.json())
    .describe(
      'Properties of every Item. They outrank a preset and a proposal. The recipe’s own pattern, table, lookups and computed values outrank them.',
    )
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
      naming: z
        .object({
          pattern: patternsSchema.describe('The pattern that gave those ids. Default: none.'),
          parts: productShape.parts,
          group: productShape.group,
          id: productShape.id,
        })
        .partial()
        .describe('How the ids in the key column were made, where the Items have other ids since.')
        .optional(),
    })
    .describe('Properties from a table.')
    .optional(),
  proposed: z
    .array(z.string())
    .describe(
      'The settings that Stacsmith proposed, like computed.datetime. Whatever else the recipe says of such a property outranks the proposal.',
    )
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
  include: z
    .array(z.enum(DATA_KINDS))
    .describe(
      'Kinds of data that become Items beside rasters and NetCDF: cubes (Zarr stores), vectors, points (point clouds), photos (with a GPS position), tracks (KML, KMZ and GPX), tables (CSV and xlsx with coordinates) and unnamed (files whose names tell no format, known by their first bytes).',
    )
    .optional(),
  split: z
    .enum(['time', 'variable', 'layer', 'table', 'photo'])
    .describe(
      'Makes an Item of each time step or each variable of a cube, of each layer of a vector dataset, or of each photo of a folder. table is as layer, and also parts a GeoPackage’s tables of raster tiles.',
    )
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

export type ItemRecipe = z.output<typeof itemSchema> & {
  /** The file and line of each expression, by the expression's text, for messages. Origins are never saved. */
  origins?: Record<string, string>;
};

export type ProductKey = keyof typeof productShape;

export type Lookup = z.output<typeof lookupSchema>;

export type Extras = Pick<ItemRecipe, 'statistics' | 'histogram' | 'checksum' | 'thumbnail'> & {
  tags?: boolean;
  buckets?: number;
};
