import { parseCrs } from '../../../shared/crs/parse.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import { Unsupported } from '../../datasets/format.ts';
import { fromGdalOrder, type Georeference } from '../../datasets/georeference.ts';
import { rpcFromItems } from '../../datasets/rpc.ts';
import { runGdal } from './programs.ts';

export interface BandInfo {
  type: string;
  description?: string;
  noDataValue?: number | string;
  scale?: number;
  offset?: number;
  unit?: string;
  block: [number, number];
  colorInterpretation?: string;
  /** Each entry is red, green, blue and alpha, from 0 to 255. */
  colorTable?: { entries: number[][] };
  overviews?: { size: [number, number] }[];
  mask?: { flags: string[] };
  metadata?: Info['metadata'];
}

/** The parts of `gdalinfo -json` that we use. */
export interface Info {
  description: string;
  driverShortName: string;
  files?: string[];
  size: [number, number];
  geoTransform?: number[];
  coordinateSystem?: { wkt: string };
  gcps?: { coordinateSystem?: { wkt: string }; gcpList: { pixel: number; line: number; x: number; y: number }[] };
  metadata?: Record<string, Record<string, string> | undefined>;
  bands: BandInfo[];
}

/** Variables that describe the grid rather than hold data. */
const COORDINATES = /[:/](\w*_(bnds|bounds)|lat(itude)?|lon(gitude)?)$/i;

export const INFO_FLAGS = ['-json', '-norat', '-mdd', 'ENVI'];

/** Older versions write NaN and Infinity bare, which is not JSON. A 64-bit nodata value does not fit a number. */
export function parseInfo(json: string): Info {
  const quoted = json
    .replace(/^(\s*(?:"[^"]*":)?\s*)(-?Infinity|NaN)(,?)$/gm, '$1"$2"$3')
    .replace(/^(\s*"noDataValue":\s*)(-?\d{16,})(,?)$/gm, '$1"$2"$3');
  return JSON.parse(quoted) as Info;
}

export const infoByPrograms = async (dataset: string): Promise<Info> =>
  parseInfo(await runGdal('gdalinfo', [...INFO_FLAGS, dataset]));

/** A subdataset's path within its file, from GDAL's name for it. */
export const pathOf = (dataset: string): string => dataset.split(':').at(-1)!.replace(/^\/+/, '');

/** The files that GDAL reads a dataset from, such as a VRT's tiles and theirs. None where GDAL cannot tell. */
export async function filesReadFor(file: string, seen = new Set([file])): Promise<string[]> {
  const { files = [] } = await infoByPrograms(file).catch((error: unknown) =>
    error instanceof InputError ? ({} as Partial<Info>) : Promise.reject(error),
  );
  for (const each of files) if (seen.size < seen.add(each).size && /\.vrt$/i.test(each)) await filesReadFor(each, seen);
  return [...seen];
}

/** A file's subdatasets, each named by its path within the file, with `_` for `/` and spaces. */
export async function subdatasetsOf(file: string): Promise<{ name: string; dataset: string; isFlat: boolean }[]> {
  const listed = (await infoByPrograms(file)).metadata?.SUBDATASETS ?? {};
  return Object.keys(listed)
    .filter((key) => key.endsWith('_NAME'))
    .map((key) => ({
      name: pathOf(listed[key]).replace(/[/ ]/g, '_'),
      dataset: listed[key],
      isFlat: /^\[(1x)*\d+x\d+\]/.test(listed[key.replace(/NAME$/, 'DESC')]),
    }));
}

/** Describes a file, or where it is a container, one of the datasets in it. `subdatasets` then has the names of all. */
export async function describe(
  infoOf: (dataset: string) => Promise<Info>,
  file: string,
  wanted: string | undefined,
  notes: Advice[],
): Promise<{ info: Info; subdatasets: string[] }> {
  const info = await infoOf(file);
  const names = Object.entries(info.metadata?.SUBDATASETS ?? {}).flatMap(([key, name]) =>
    key.endsWith('_NAME') ? name : [],
  );
  if (info.bands.length > 0) return { info, subdatasets: [] };
  if (names.length === 0)
    throw new Unsupported('it has no bands', 'Check that it is the file you meant.', 'no-such-band');
  const shortName = (name: string): string => name.split(/[:/]/).at(-1)!;
  const choices = names.map(shortName).join(', ');
  const chosen = wanted
    ? (names.find((name) => pathOf(name) === wanted) ?? names.find((name) => shortName(name) === wanted))
    : (names.find((name) => !COORDINATES.test(name)) ?? names[0]);
  if (!chosen)
    throw new InputError(`it has no subdataset “${wanted}”`, `Choose one of: ${choices}.`, {
      code: 'no-such-subdataset',
      setting: 'footprint.subdataset',
    });
  if (!wanted) {
    notes.push({
      code: 'subdataset-chosen',
      setting: 'footprint.subdataset',
      cause: `it holds ${names.length} subdatasets, and “${shortName(chosen)}” was traced`,
      fix: `Choose with --subdataset: ${choices}.${info.driverShortName === 'GPKG' ? ' Or set item.split to table for an Item of each.' : ''}`,
    });
  }
  const inner = await infoOf(chosen);
  const metadata = { ...inner.metadata, '': { ...info.metadata?.[''], ...inner.metadata?.[''] } };
  return { info: { ...inner, description: chosen, metadata }, subdatasets: names.map(shortName) };
}

export function georeferenceOf(info: Info, notes: Advice[]): Georeference {
  const wkt = info.coordinateSystem?.wkt || info.gcps?.coordinateSystem?.wkt;
  const isInDegrees = Object.entries(info.metadata?.[''] ?? {}).some(
    ([key, unit]) => key.endsWith('#units') && /^degrees?_?e/i.test(unit),
  );
  return {
    transform: info.geoTransform && fromGdalOrder(info.geoTransform),
    controlPoints: info.gcps?.gcpList.map(({ pixel, line, x, y }) => ({ pixel: [pixel, line], ground: [x, y] })),
    rpc: info.metadata?.RPC && rpcFromItems(info.metadata.RPC, 'its RPC metadata'),
    crs() {
      if (wkt || !isInDegrees) return wkt ? parseCrs(wkt) : undefined;
      notes.push({
        code: 'assumed-crs',
        setting: 'footprint.crs',
        cause: 'its axes are longitude and latitude on no stated datum, so WGS 84 is used',
        fix: 'Supply another with --crs and --force-crs.',
      });
      return parseCrs('EPSG:4326');
    },
  };
}
