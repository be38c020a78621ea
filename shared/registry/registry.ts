import type * as Zod from 'zod';
import { describeGrib, LAYERS_FIELD } from '../grib/describe.ts';
import type { GribContents } from '../grib/entry.ts';
import { timesOf } from '../grib/times.ts';
import { hrrrSchemaIn } from '../hrrr/schema.ts';
import { PHOTO_POSITION, timesBetween, type Described, type Times } from '../stac/contents.ts';

/** The parts of formats and of job sources that the app needs too. The engine has a registry of each. */

/** What a format reads from a file beyond its footprint and bands. The contents are cached as JSON. */
export interface Contents {
  /** Further fields of the file's asset, such as its variables or columns. */
  fields?: Record<string, unknown>;
  times?: Times;
  /** A GRIB file's layers, kept as an index lists them, at a third of the size of the field that they become. */
  grib?: GribContents;
}

/**
 * The asset field that lists a file's layers. The list is too large for a summary, and can move to extended metadata.
 */
export const LAYERS = LAYERS_FIELD;

export function described({ grib }: Contents, key: string): Described | undefined {
  return grib && describeGrib(grib, key);
}

export const hasLayers = ({ grib }: Contents): boolean => grib !== undefined;

export const indexHrefOf = ({ grib }: Contents): string | undefined => grib?.indexHref;

/** Photos, tracks and tables each cover a time of their own, where the variables of a cube share theirs. */
const hasOwnTimes = ({ fields }: Contents): boolean => Boolean(fields?.[PHOTO_POSITION] ?? fields?.['table:row_count']);

const endOf = ({ datetime, properties }: Times): string => String(properties.end_datetime ?? datetime);

/** The files whose contents date an Item: the first that has times, or the one that starts first and the one that ends last. */
export function datingFilesIn<T extends Contents>(files: T[]): T[] {
  const dated = files.filter(({ times }) => times);
  if (dated.length < 2 || !dated.every(hasOwnTimes)) return dated.slice(0, 1);
  const sortedBy = (timeOf: (times: Times) => string): T[] =>
    dated.toSorted((a, b) => Date.parse(timeOf(a.times!)) - Date.parse(timeOf(b.times!)));
  return [sortedBy(({ datetime }) => datetime)[0], sortedBy(endOf).at(-1)!];
}

/** An Item's times, from the contents of all its files. */
export function timesIn(files: Contents[]): Times | undefined {
  const [first, last] = datingFilesIn(files).map(({ times }) => times!);
  return (
    timesOf(files.flatMap(({ grib }) => grib?.entries ?? [])) ??
    (last ? timesBetween(first.datetime, endOf(last)) : first)
  );
}

/** The keys of a collection that take its jobs from somewhere else than a listing. */
export const SELECTIONS = ['hrrr'] as const;

export const selectionSchemasIn = (z: typeof Zod): { hrrr: Zod.ZodOptional<ReturnType<typeof hrrrSchemaIn>> } => ({
  hrrr: hrrrSchemaIn(z)
    .describe('Takes these files of NOAA’s HRRR archive from the first source, in place of a listing.')
    .optional(),
});

/** A collection's selection, such as its `hrrr` settings. Undefined for a collection whose files are listed. */
export function selectionOf(
  collection: Partial<Record<(typeof SELECTIONS)[number], object>> | undefined,
): object | undefined {
  return SELECTIONS.map((key) => collection?.[key]).find(Boolean);
}
