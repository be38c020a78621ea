import { InputError } from '../problem.ts';

/** What decides which pixels are traced and where they lie. Changing any of these reads the file again. */
export interface TraceOptions {
  shape?: 'hull' | 'outline' | 'extent';
  no_data?: number | 'nan' | 'inf' | '-inf';
  bands?: number[] | 'all';
  holes?: boolean;
  /** Pixels. */
  min_area?: number;
  crs?: string;
  force_crs?: boolean;
  /** Which dataset of a NetCDF or HDF file. */
  subdataset?: string;
  /** Of the column names in a Shapefile or a CSV file that does not state its own. */
  encoding?: string;
}

/** What turns a trace into a footprint. Changing these reads no pixels. */
export interface FitOptions {
  fit?: 'auto' | 'manual';
  max_error?: string;
  bias?: 'balanced' | 'cover' | 'inside';
  precision?: number;
  densification_factor?: number;
  /** Units of the raster's own CRS. */
  densification_distance?: number;
  /** Units of the output: degrees, unless `dst_crs` says otherwise. */
  simplify_tolerance?: number;
  max_vertices?: number;
  merge?: 'first' | 'union' | 'intersection';
  antimeridian?: 'split' | 'normalize';
  dst_crs?: string;
}

export type FootprintOptions = TraceOptions & FitOptions;

export interface Tolerance {
  amount: number;
  unit: 'px' | 'm';
}

export const DEFAULT_PRECISION = 7;
const DEFAULT_MAX_ERROR = '1px';
export const MAX_ERROR_PATTERN = /^\s*(\d*\.?\d+(?:,\d\d?)?(?:e[+-]?\d+)?)\s*(px|m|km)\s*$/i;

export function parseMaxError(text = DEFAULT_MAX_ERROR): Tolerance {
  const [, amount, unit] = MAX_ERROR_PATTERN.exec(text.toLowerCase().replace(/,(?=\d\d?\D)/, '.')) ?? [];
  if (!(Number(amount) > 0))
    throw new InputError(`“${text}” is not a maximum error`, 'Write it like 1px or 30m.', {
      code: 'invalid-option',
      setting: 'footprint.max_error',
    });
  return { amount: Number(amount) * (unit === 'km' ? 1000 : 1), unit: unit === 'px' ? 'px' : 'm' };
}

export function fitModeOf(options: FitOptions): 'auto' | 'manual' {
  const manualValues = [options.densification_factor, options.densification_distance, options.simplify_tolerance];
  return options.fit ?? (manualValues.some((value) => value !== undefined) ? 'manual' : 'auto');
}

/** The trace options alone, with defaults filled in and in a fixed order, so that equal settings serialise alike. */
export function traceOptionsOf(options: TraceOptions): TraceOptions {
  const {
    shape = 'hull',
    no_data,
    bands = [1],
    holes = false,
    min_area = 0,
    crs,
    force_crs = false,
    subdataset,
    encoding,
  } = options;
  return { shape, no_data, bands, holes: holes && shape === 'outline', min_area, crs, force_crs, subdataset, encoding };
}

/** The options that one Item can have of its own. */
export const OWN_OPTIONS = [
  'fit',
  'max_error',
  'bias',
  'precision',
  'densification_factor',
  'densification_distance',
  'simplify_tolerance',
  'max_vertices',
] as const;

export type Overrides = Record<string, FitOptions>;

export function ownPartOf(options: FootprintOptions): FitOptions {
  return Object.fromEntries(OWN_OPTIONS.map((key) => [key, options[key]]));
}

/** An Item's override takes the place of all these options, and not only of those that it names. */
export function optionsForItem(
  options: FootprintOptions,
  overrides: Overrides | undefined,
  id: string | undefined,
): FootprintOptions {
  return id !== undefined && overrides && Object.hasOwn(overrides, id)
    ? { ...options, ...ownPartOf(overrides[id]) }
    : options;
}
