import * as z from 'zod';
import { selectionSchemasIn } from '../registry/registry.ts';
import { archiveStemOf } from '../stac/archives.ts';
import { safeId } from '../stac/ids.ts';
import { stepSchema, uploadShape } from '../tasks/process.ts';
import { extensionsSchema, linkSchema, stacFields } from './asset-schema.ts';
import { exportSchema } from './export-schema.ts';
import { footprintSchema, overrideSchema } from './footprint-schema.ts';
import { itemSchema, providerSchema, type ItemRecipe } from './item-schema.ts';
import { keysOf } from './settings.ts';
import { pattern, sourceSchema, storeSchema, text, type Source } from './source-schema.ts';

export const RECIPE_VERSION = 1;

const folderId = text.refine(
  (id) => id === safeId(id),
  'it names a folder, so use only letters, digits, dots, dashes and underscores',
);

/** True for a key of a collection, of its `item` or of its `footprint`, and for an entry of any other of their maps. */
function isClearable(setting: string): boolean {
  const [key, below] = keysOf(setting);
  const inner = key === 'item' ? itemSchema.shape : key === 'footprint' ? footprintSchema.shape : undefined;
  if (!Object.hasOwn(collectionSchema.shape, key) || ['id', 'preset', 'clear', 'asset_storage'].includes(key))
    return false;
  return below === undefined || (inner ? Object.hasOwn(inner, below) : ['fields', 'assets', 'overrides'].includes(key));
}

export const clearableSchema: z.ZodType<string> = z.string().refine(isClearable, {
  error: ({ input }) => `“${input}” is not a setting; write one like keywords, item.links or item.properties.gsd`,
});

export const collectionSchema = z.object({
  id: folderId.describe('The Collection’s id, and the name of its folder.'),
  preset: z
    .string()
    .min(1)
    .describe('The name of a preset, or the path of a recipe, whose first collection this one extends.')
    .optional(),
  clear: z
    .array(clearableSchema)
    .describe('The preset’s settings that are not taken, like keywords, item.links or item.properties.gsd.')
    .optional(),
  title: text.describe('A short name for people.').optional(),
  description: text.describe('What the data are. Default: the title, else the id.').optional(),
  license: z
    .string()
    .regex(/^[\w.+-]*$/, 'write an SPDX identifier such as CC-BY-4.0, or other')
    .describe('An SPDX identifier. Default other.')
    .optional(),
  license_url: z
    .url('write a whole URL, like https://example.org')
    .describe('Where the licence’s text is. One that is other needs it.')
    .optional(),
  keywords: z.array(text).describe('Words to find it by.').optional(),
  providers: z.array(providerSchema).describe('Who made and hosts the data, the host last.').optional(),
  links: z.array(linkSchema).describe('Further links of the Collection.').optional(),
  assets: z
    .record(z.string(), z.looseObject({ href: z.string().min(1) }))
    .describe('The Collection’s own assets, by key, as STAC writes them.')
    .optional(),
  fields: stacFields
    .describe('Any other fields of the Collection, merged into what is made, summaries too. null takes one away.')
    .optional(),
  extensions: extensionsSchema
    .describe('Schemas for the Collection to list beyond those that follow from its fields.')
    .optional(),
  asset_storage: z.array(sourceSchema).min(1).describe('Where the rasters are.'),
  chunk_storage: storeSchema
    .extend({
      use_existing: z
        .boolean()
        .describe('Takes the files from the chunk set there, and does not list the sources.')
        .optional(),
    })
    .describe('Where chunk files go when no other place is given.')
    .optional(),
  ...selectionSchemasIn(z),
  item: itemSchema.describe('How files become Items.').optional(),
  footprint: footprintSchema.describe('How footprints are traced and fitted.').optional(),
  overrides: z
    .record(z.string(), overrideSchema)
    .describe('By Item id, the fit, bias, precision and vertex cap to use in place of the collection’s.')
    .optional(),
  tasks: z.array(stepSchema).describe('What is run on each Item during a build, in order.').optional(),
  upload_options: z
    .object(uploadShape)
    .describe('Where the files that tasks make go. Default: beside their Items.')
    .optional(),
});

export const recipeSchema = z.object({
  version: z
    .literal(RECIPE_VERSION, 'this release reads version 1; a later one needs a later Stacsmith')
    .describe('The format of this file.')
    .optional(),
  id: text.refine((id) => id !== '', 'it cannot be empty').describe('The Catalog’s id.'),
  title: text.describe('The Catalog’s title.').optional(),
  description: text.describe('The Catalog’s description. Default: the title, else the id.').optional(),
  recognise: z
    .array(pattern)
    .describe('In a preset: regular expressions that find its product in a file’s path.')
    .optional(),
  args: z
    .array(z.string())
    .describe('Names that are given with --arg name=value and used as ${{ args.name }}.')
    .optional(),
  collections: z
    .array(collectionSchema)
    .min(1)
    .refine(
      (all) => new Set(all.map(({ id }) => id.toLowerCase())).size === all.length,
      'two collections have the same id',
    )
    .describe('One entry for each Collection.'),
  queue: z
    .string()
    .regex(/^(rediss?:\/\/|\$\{\{)/, 'write it like redis://host:6379')
    .describe('A Redis URL. Workers then do the listing and reading. Give a password as ${{ secrets.name }}.')
    .optional(),
  export: exportSchema.describe('How the catalog is written, and where when no other place is given.').optional(),
});

/** A recipe that need not say where its files are. */
export const presetSchema = recipeSchema.extend({
  collections: z.array(collectionSchema.extend({ asset_storage: z.array(sourceSchema).default([]) })).min(1),
});

export type CollectionRecipe = Omit<z.output<typeof collectionSchema>, 'item'> & { item?: ItemRecipe };
export type Recipe = Omit<z.output<typeof recipeSchema>, 'collections'> & { collections: CollectionRecipe[] };

/** The recipe that a bare folder, file or bucket stands for. */
export function recipeForSource(source: Source): Recipe {
  const last = source.uri.split(/[\\/]/).findLast(Boolean) ?? 'rasters';
  const name = safeId(source.archives ? archiveStemOf(last) : last);
  return { version: RECIPE_VERSION, id: name, collections: [{ id: name, asset_storage: [source] }] };
}
