/** The CRS of a sheet's coordinates, and what is wrong with the rows that it cannot place. */
import { isGeographic, type Crs } from '../../../shared/crs/crs.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { InputError, Misplaced, Unplaced, type Advice } from '../../../shared/problem.ts';
import type { Coordinates } from './headings.ts';
import type { Sheet } from './sheets.ts';
import { ROWS_NAMED, type Survey, type Verdict } from './survey.ts';

export interface Placing {
  crs: Crs;
  /** The rows that count towards the footprint. */
  usable: Verdict[];
  notes: Advice[];
}

const SET_CRS = 'Supply the CRS with --crs (footprint.crs in the recipe), such as EPSG:32632.';
const IN_WORDS: Partial<Record<Verdict, string>> = { misaligned: 'more cells than headings', totals: 'totals' };
const READ: Verdict[] = ['degrees', 'swapped', 'large'];

const headingsOf = ({ header }: Sheet, columns: Coordinates): string =>
  (columns.kind === 'geometry' ? [columns.at] : [columns.x.at, columns.y.at])
    .map((at) => `“${header[at]}”`)
    .join(' and ');

/** Like: “lon” and “lat” of the sheet “Plots”. */
const nameOf = (sheet: Sheet): string =>
  headingsOf(sheet, sheet.columns) + (sheet.name === undefined ? '' : ` of the sheet “${sheet.name}”`);

function examplesOf({ tallies }: Survey, verdicts: Verdict[]): string {
  return verdicts
    .flatMap((verdict) =>
      tallies[verdict].examples.map(([number, cells]) => {
        const what = IN_WORDS[verdict] ?? (cells ? `“${cells}”` : 'none');
        return { number, text: `row ${number} has ${what}` };
      }),
    )
    .toSorted((a, b) => a.number - b.number)
    .slice(0, ROWS_NAMED)
    .map(({ text }) => text)
    .join(', ');
}

const fixFor = ({ tallies }: Survey): string =>
  tallies.misaligned.count > 0
    ? 'Put quotation marks round a value that holds the delimiter, or save the table with semicolons.'
    : "Write coordinates as numbers, like 47.25, as angles, like 47°15'N, or as WKT without curves.";

function crsOfSheet(
  sheet: Sheet,
  survey: Survey,
  prj: string | undefined,
  options: TraceOptions,
  notes: Advice[],
): Crs {
  const { tallies, srids, hasAngles } = survey;
  const { degrees, swapped, large } = tallies;
  const { kind } = sheet.columns;
  if (options.crs && options.force_crs) return parseCrs(options.crs);
  if (srids.size > 1)
    throw new InputError(
      `its geometries have several SRIDs: ${[...srids].join(', ')}`,
      'Reproject them to one CRS.',
      'invalid-crs',
    );
  if (srids.size === 1) return parseCrs(`EPSG:${[...srids][0]}`);
  const stated = prj ?? options.crs;
  const crs = stated === undefined ? undefined : parseCrs(stated);
  // A recipe's CRS is for all files that have none, and a .prj may be a Shapefile's, so degrees outrank a projected one.
  if (crs && isGeographic(crs)) return crs;
  if ((kind === 'degrees' || hasAngles) && large.count <= degrees.count + swapped.count) return parseCrs('EPSG:4326');
  if (kind !== 'grid' && prj === undefined && large.count + swapped.count === 0 && degrees.box[2] <= 180.001) {
    notes.push({
      code: crs ? 'assumed-crs' : 'no-crs',
      setting: 'footprint.crs',
      cause: `it states no CRS, and its values in ${nameOf(sheet)} fit longitude and latitude, so they are taken as WGS 84`,
      fix: crs
        ? 'If they are in the CRS that you gave, add --force-crs (footprint.force_crs in the recipe).'
        : 'Confirm that with --crs EPSG:4326 (footprint.crs in the recipe), or give another with --crs and --force-crs.',
    });
    return parseCrs('EPSG:4326');
  }
  if (crs) return crs;
  const shown = examplesOf(survey, [READ.findLast((verdict) => tallies[verdict].count > 0)!]).split(', row')[0];
  const doubt = kind !== 'grid' && large.count === 0 && swapped.count > 0 ? 'are swapped or' : 'are';
  throw new Unplaced(`it has no CRS, and its values in ${nameOf(sheet)} ${doubt} not degrees: ${shown}`, SET_CRS, {
    code: 'no-crs',
    setting: 'footprint.crs',
  });
}

/** `prj` is the text of a .prj file beside the table. */
export function placingOf(sheet: Sheet, survey: Survey, prj: string | undefined, options: TraceOptions): Placing {
  const { tallies, rowCount } = survey;
  const countOf = (verdicts: Verdict[]): number => verdicts.reduce((sum, verdict) => sum + tallies[verdict].count, 0);
  if (countOf(READ) === 0)
    throw new InputError(
      `it has no row with valid coordinates in ${nameOf(sheet)}: ${examplesOf(survey, ['unread', 'misaligned', 'totals'])}`,
      fixFor(survey),
      'invalid-geometry',
    );
  const notes = sheet.note ? [sheet.note] : [];
  const crs = crsOfSheet(sheet, survey, prj, options, notes);
  const isInDegrees = isGeographic(crs);
  const swapped = isInDegrees ? tallies.swapped.count : 0;
  // Data that spans the world has longitudes beyond 90° in many rows, but none in its column of latitudes.
  const hasWideLongitudes = Math.max(-tallies.degrees.box[0], tallies.degrees.box[2]) > 90;
  if (swapped > tallies.degrees.count || (swapped > 1 && swapped * 4 > tallies.degrees.count && !hasWideLongitudes))
    throw new Misplaced(
      `its longitudes and latitudes in ${nameOf(sheet)} are swapped: ${examplesOf(survey, ['swapped'])}`,
      sheet.columns.kind === 'geometry' ? 'Write the longitude first.' : 'Swap the two headings.',
      'invalid-georeference',
    );
  if (isInDegrees && tallies.large.count > tallies.degrees.count)
    throw new Misplaced(
      `its CRS is in degrees, but its values in ${nameOf(sheet)} are not: ${examplesOf(survey, ['large'])}`,
      'Supply the right one with --crs and --force-crs (crs and force_crs in the recipe).',
      { code: 'off-earth', setting: 'footprint.crs' },
    );
  const usable: Verdict[] = isInDegrees ? ['degrees'] : READ;
  const unusable = (Object.keys(tallies) as Verdict[]).filter((verdict) => !usable.includes(verdict));
  if (countOf(unusable) > 0)
    notes.push({
      code: 'features-unplaced',
      cause: `its footprint leaves out ${countOf(unusable)} of ${rowCount} rows, with no valid coordinates in ${nameOf(sheet)}: ${examplesOf(survey, unusable)}`,
      fix: swapped > 0 ? 'Correct those rows. Some may have longitude and latitude swapped.' : fixFor(survey),
    });
  if (sheet.rivals.length > 0)
    notes.push({
      code: 'part-not-read',
      cause: `its footprint is of ${nameOf(sheet)}, and not of ${headingsOf(sheet, sheet.rivals[0])}`,
      fix: 'If the others are meant, rename the columns that are not.',
    });
  return { crs, usable, notes };
}
