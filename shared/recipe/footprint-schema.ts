import * as z from 'zod';
import { encodingNamed } from '../encodings.ts';
import { MAX_ERROR_PATTERN, OWN_OPTIONS } from '../footprint/options.ts';
import { messageOf } from '../problem.ts';
import { plainNumber } from '../text.ts';

/** Lets a schema accept a number written as text, which is how templates and command lines give numbers. */
export function numeric<T extends z.ZodType>(schema: T): z.ZodType<z.output<T>> {
  return z.preprocess((value, context) => {
    try {
      return typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(plainNumber(value.trim())))
        ? Number(plainNumber(value.trim()))
        : value;
    } catch (error) {
      context.addIssue(messageOf(error));
      return value;
    }
  }, schema);
}

function nodataWords(value: unknown): unknown {
  const word = String(value).toLowerCase().replace('infinity', 'inf');
  return ['nan', 'inf', '-inf'].includes(word) ? word : value;
}

function bandList(value: unknown): unknown {
  if (typeof value === 'number') return [value];
  return typeof value === 'string' && value !== 'all' ? value.split(',').map(Number) : value;
}

const crs = z.preprocess((value) => (typeof value === 'number' ? `EPSG:${value}` : value), z.string().min(1));

export const footprintShape = {
  shape: z
    .enum(['hull', 'outline', 'extent'])
    .describe(
      'The convex hull of the valid pixels (default), their exact outline, or the whole grid, which reads no pixels.',
    ),
  fit: z
    .enum(['auto', 'manual'])
    .describe(
      'Auto (default) places vertices to meet the maximum error. Manual densifies, rounds and simplifies as told; a densification or a tolerance implies it.',
    ),
  max_error: z
    .string('write it like 1px or 30m')
    .regex(MAX_ERROR_PATTERN, 'write it like 1px or 30m')
    .refine((text) => Number.parseFloat(text.replace(',', '.')) !== 0, 'it must be above zero')
    .describe('How far an auto fit may stray from the traced edge, in pixels or metres. Default 1px.'),
  bias: z
    .enum(['balanced', 'cover', 'inside'])
    .describe('Balanced (default) errs either way, cover loses no valid pixel, inside never leaves the traced shape.'),
  precision: numeric(z.int().min(0).max(17)).describe('Decimal places in coordinates. Default 7, about a centimetre.'),
  densification_factor: numeric(z.int().min(1)).describe(
    'Cuts each edge into this many equal parts before it is reprojected.',
  ),
  densification_distance: numeric(z.number().positive()).describe(
    'Adds a point this often along each edge, in the units of the raster’s CRS.',
  ),
  simplify_tolerance: numeric(z.number().min(0)).describe(
    'Drops vertices that lie within this many degrees of a simpler line.',
  ),
  max_vertices: numeric(z.int().min(4)).describe(
    'Loosens the fit, and drops the smallest parts, until a footprint has no more vertices than this.',
  ),
  no_data: z
    .preprocess(
      nodataWords,
      numeric(z.union([z.number(), z.enum(['nan', 'inf', '-inf'])], 'write a number, nan, inf or -inf')),
    )
    .describe('Takes this value as nodata, in place of the file’s own.'),
  bands: z
    .preprocess(
      bandList,
      z.union([z.array(z.int().min(1)), z.literal('all')], 'write band numbers from 1, like 1,2, or all'),
    )
    .describe('A pixel is valid when it is valid in any of these bands. Default 1.'),
  holes: z.boolean().describe('Keeps the holes in an outline.'),
  min_area: numeric(z.number().min(0)).describe('Leaves out parts, and fills holes, of fewer pixels than this.'),
  merge: z
    .enum(['first', 'union', 'intersection'])
    .describe('How the footprints of an Item’s assets become one. Default first.'),
  antimeridian: z
    .enum(['split', 'normalize'])
    .describe(
      'Split (default) cuts a footprint at ±180°, as GeoJSON asks. Normalize keeps it whole, with longitudes past ±180°.',
    ),
  crs: crs.describe('The CRS of files that have none we can place: an EPSG code, a PROJ string or WKT.'),
  force_crs: z.boolean().describe('Uses the given CRS even for files that have their own.'),
  dst_crs: crs.describe('Fits the footprint in this CRS. An Item keeps its WGS 84 geometry and gains proj:geometry.'),
  subdataset: z.string().describe('Which dataset of a NetCDF or HDF file to trace.'),
  encoding: z
    .preprocess(
      (value) => (typeof value === 'number' ? `CP${value}` : value),
      z.string().refine(encodingNamed, 'write an encoding like GBK, Shift-JIS, Windows-1251 or CP1250'),
    )
    .describe(
      'The encoding of column names in Shapefiles and CSV files that do not state theirs, such as GBK, Shift-JIS or Windows-1251.',
    ),
};

export const footprintSchema = z
  .object(footprintShape)
  .partial()
  .refine((options) => options.densification_factor === undefined || options.densification_distance === undefined, {
    path: ['densification_distance'],
    message: 'give a densification factor or a distance, not both',
  });

export const overrideSchema = footprintSchema.refine(
  (options) => Object.keys(options).every((key) => (OWN_OPTIONS as readonly string[]).includes(key)),
  `one Item can have only its own ${OWN_OPTIONS.join(', ')}`,
);
