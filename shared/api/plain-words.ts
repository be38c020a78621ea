import { sentence } from '../format.ts';
import { CHECK_THE_SOURCE, type Advice, type ProblemCode, type ProblemDetails } from '../problem.ts';

const FORCE_CRS = 'the Source CRS, under Coordinates, for every file';

/** The engine's fixes are written for a terminal. The app has these in their place, unless one is undefined. */
const FIXES: Partial<Record<ProblemCode, string | ((details: ProblemDetails) => string | undefined)>> = {
  'no-crs': 'Set the Source CRS, under Coordinates, such as EPSG:32632.',
  'invalid-crs': ({ setting }) =>
    setting === 'item.geometry' || setting === 'item.geometry_crs'
      ? 'Give the shape’s CRS as an EPSG code such as EPSG:32632, a PROJ string or WKT.'
      : setting === 'footprint.dst_crs'
        ? 'Clear the Destination CRS, under Coordinates, or give it as an EPSG code such as EPSG:32632, a PROJ string or WKT.'
        : 'Set the Source CRS, under Coordinates, as an EPSG code such as EPSG:32632, a PROJ string or WKT, or reproject the file.',
  'assumed-crs': `Set ${FORCE_CRS}.`,
  'off-earth': ({ setting }) =>
    setting === 'footprint.crs'
      ? `Check the georeferencing, or set ${FORCE_CRS}.`
      : `A STAC geometry can only be on Earth. Check the georeferencing and the nodata value, or set ${FORCE_CRS}.`,
  'no-valid-pixels': ({ setting }) =>
    setting === 'footprint.min_area'
      ? undefined
      : 'Check its nodata value and the chosen bands, or choose the shape Extent.',
  'no-files-found': ({ setting }) =>
    setting === 'item.include' ? 'Tick their kinds under Items, in Kinds of data.' : undefined,
  'incomplete-item': 'Add the files, or make them optional under Assets.',
  'unreachable-source': `${CHECK_THE_SOURCE} If the files are gone for good, agree to the removal when you export.`,
  'consent-needed': 'If you trust it, allow it in the app.',
};

/**
 * The app's names for flags and commands, in the fixes that it keeps. Those fixes say more than their code does, like
 * the subdatasets to choose from, or the conversion that suits one format.
 */
const FLAG_NAMES: [flag: string | RegExp, name: string][] = [
  [/--crs and --force-crs( \(crs and force_crs in the recipe\))?/g, FORCE_CRS],
  [/Set item\.split to (\w+) for an Item of each/g, 'Choose an Item for each $1, under Items'],
  [/set item\.split to (\w+) for an Item of each/g, 'choose an Item for each $1, under Items'],
  ['--shape extent', 'the shape Extent'],
  ['--subdataset or --subdatasets', 'the Subdataset setting'],
  ['--subdataset', 'the Subdataset setting'],
  ['--encoding (footprint.encoding in the recipe)', 'the Encoding setting, under Column names'],
  ['--prune', 'an export in which you agree to the removal'],
  [' (--wait)', ''],
  ['Set STACSMITH_API_TOKEN, or STACSMITH_API_HEADER', 'Enter a valid token under Token, or set STACSMITH_API_HEADER'],
  [/stacsmith ([a-z-]+) --[a-z-]+( [A-Z]+)?/g, 'the command line’s $1 command'],
  ['stacsmith chunks', 'the button under Chunk files'],
  ['xmllint --noent --dropdtd', 'xmllint'],
];

/** From the root of a disk to the last slash. A folder's name may have spaces, but not the marks that end a clause. */
const FOLDERS =
  /(?<=^|[\s(“`'])(?<!has |XPath )(?:[A-Za-z]:[\\/]|\\\\|\/(?!\/))(?:(?![,:;.] )[^\n“”`'])*[\\/](?=[^\s\\/])/g;

function withoutFolders(text: string): string {
  return text
    .split(/(?= (?:[A-Za-z]:[\\/]|\/(?!\/)))(?<!has|XPath)/)
    .map((piece) => piece.replace(FOLDERS, ''))
    .join('');
}

/** A cause as a sentence, with files named without their folders. */
export const causeInApp = ({ cause }: Advice): string => sentence(withoutFolders(cause));

/** A fix that names the app's controls in place of the command line's flags. */
export function fixInApp(advice: Advice): string {
  const entry = FIXES[advice.code];
  const own = typeof entry === 'function' ? entry(advice) : entry;
  return own ?? FLAG_NAMES.reduce((fix, [flag, name]) => fix.replaceAll(flag, name), withoutFolders(advice.fix));
}

export const fileNameOf = (location: string): string => location.split(/[\\/]/).findLast(Boolean) ?? location;
