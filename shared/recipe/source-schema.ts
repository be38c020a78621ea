import * as z from 'zod';
import { archiveKindOf } from '../stac/archives.ts';
import { readDate } from '../values/date-spellings.ts';
import { passing } from '../values/passing.ts';
import { compilePattern } from '../values/python-pattern.ts';
import { numeric } from './footprint-schema.ts';

function compiles(pattern: string): boolean {
  try {
    return Boolean(compilePattern(pattern));
  } catch {
    return false;
  }
}

/** The schema for text, which also accepts a number, since YAML reads a bare year as one. */
export const text = z.preprocess((value) => (typeof value === 'number' ? String(value) : value), z.string());
export const pattern = text.refine(compiles, 'it is not a valid regular expression');
const count = numeric(z.int().min(0));
const fileNamePart = z.string().regex(/^[^/\\]*$/, 'it cannot hold a slash');

export const DEFAULT_CHUNK_LENGTH = 30_000;

export const chunkOptionsShape = {
  chunk_length: numeric(z.int().min(1)).describe('The most files in one chunk. Default 30000.'),
  name_starts_with: text.describe('Only paths that start with this, counted from the split’s folder.'),
  extensions: z
    .preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(z.string()))
    .describe('Only these extensions, in any case, with or without the dot.'),
  ends_with: text.describe('Only names that end with this.'),
  matches: pattern.describe(
    'Only names in which this regular expression is found. One that holds a slash tests the path.',
  ),
  match_full_path: z.boolean().describe('Makes matches test the path.'),
  since: z
    .preprocess((value) => (typeof value === 'number' ? String(value) : value), passing(readDate))
    .describe(
      'Only files modified at or after this time, which is UTC unless it has an offset. A build keeps the older Items that its catalog has.',
    ),
  min_depth: count.describe('Only files at least this many folders below the split’s.'),
  max_depth: count.describe('Only files at most this many folders below the split’s. 0 means no limit.'),
  list_folders: z.boolean().describe('Lists folders instead of files, in chunk files only.'),
  folder_matches: pattern.describe('Enters only folders in whose name this regular expression is found.'),
  folder_matches_at_depth: count.describe('Applies folder_matches at this depth alone; 1 is the split’s own children.'),
  limit: count.describe('Stops after this many files of the source.'),
  chunk_file_name: fileNamePart.describe('The name of each chunk file. Default uris-list.'),
  chunk_extension: fileNamePart.describe('The extension of each chunk file. Default .csv.'),
};

export const splitSchema = z.object({
  depth: count.describe('Each folder this deep below the source is listed on its own.'),
  prefix: text.describe('Applies this split to one folder. Its own levels count towards the depth.').optional(),
  folder_matches: pattern.describe('Only folders in whose name this regular expression is found.').optional(),
});

export function asFolder(prefix = ''): string {
  const trimmed = prefix.replace(/^\/+|\/+$/g, '');
  return trimmed && `${trimmed}/`;
}

const splitsSchema = z
  .array(splitSchema)
  .refine(
    (splits) => new Set(splits.map(({ prefix }) => asFolder(prefix))).size === splits.length,
    'two splits have the same prefix',
  );

export const storeSchema = z.object({
  uri: z
    .string()
    .min(1)
    .describe('A folder or file, or a URI that starts with s3://, gs://, blob://, http:// or https://.'),
  endpoint: z.url().describe('The address of a compatible service or an emulator.').optional(),
  region: z.string().describe('The S3 region. It is found by itself when left out.').optional(),
  anonymous: z.boolean().describe('Sends no credentials, for a public bucket.').optional(),
  requester_pays: z.boolean().describe('Accepts the charges of an S3 requester-pays bucket.').optional(),
  billing_project: z.string().describe('The Google Cloud project that pays for a requester-pays bucket.').optional(),
  token: z
    .string()
    .describe('An Azure SAS token, or the query that signs an HTTP URL, as ${{ secrets.name }}.')
    .optional(),
  account_key: z.string().describe('An Azure account key, as ${{ secrets.name }}.').optional(),
});

export const sourceSchema = storeSchema.extend({
  archives: z
    .boolean()
    .describe('Reads each zip, tar, tar.gz and gzipped file as the folder or file that it unpacks to.')
    .optional(),
  chunks: z
    .object({
      options: z
        .object(chunkOptionsShape)
        .partial()
        .describe('Which files count, and how many go in a chunk.')
        .optional(),
      splits: splitsSchema.describe('Folders to list in parallel.').optional(),
    })
    .describe('How the source is listed.')
    .optional(),
});

export type Store = z.output<typeof storeSchema> & {
  /** The file's name, escaped as its URL had it, where the store stands for one file of a web site. */
  spelling?: string;
  /** True where the store stands for one archive in it, whose name is then no part of an id. */
  isOneArchive?: boolean;
};
export type Source = z.output<typeof sourceSchema> & {
  /** True for a zip that is named with no recipe, and is opened unless it is a vector dataset. */
  isBareZip?: boolean;
};
export type ChunkOptions = NonNullable<NonNullable<Source['chunks']>['options']>;
export type SplitRule = z.output<typeof splitSchema>;

/** An archive that is named by itself is opened. A zip may be a vector dataset instead, which only its listing can tell. */
export function bareSource(source: Source): Source {
  const kind = archiveKindOf(source.uri);
  return !kind ? source : kind === 'zip' ? { ...source, isBareZip: true } : { ...source, archives: true };
}
