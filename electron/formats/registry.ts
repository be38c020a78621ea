import type { Format } from '../datasets/format.ts';
import { gdal } from './gdal/format.ts';
import { geotiff } from './geotiff/format.ts';
import { grib } from './grib/format.ts';

/** In the order in which they are shown a file's bytes. The last takes whatever is left. */
export const FORMATS: Format[] = [geotiff, grib, gdal];
