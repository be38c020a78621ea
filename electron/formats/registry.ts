import type { Format } from '../datasets/format.ts';
import { gdal } from './gdal/format.ts';
import { geoparquet } from './geoparquet/format.ts';
import { geotiff } from './geotiff/format.ts';
import { grib } from './grib/format.ts';
import { jpeg2000 } from './jpeg2000/format.ts';
import { las } from './las/format.ts';
import { netcdf } from './netcdf/format.ts';
import { photo } from './photo/format.ts';
import { table } from './table/format.ts';
import { tracks } from './tracks/format.ts';
import { vector } from './vector/format.ts';
import { zarr } from './zarr/format.ts';

/** In the order in which they are shown a file's bytes. The last takes whatever is left. */
export const FORMATS: Format[] = [
  photo,
  geotiff,
  netcdf,
  las,
  geoparquet,
  vector,
  tracks,
  table,
  grib,
  jpeg2000,
  zarr,
  gdal,
];
