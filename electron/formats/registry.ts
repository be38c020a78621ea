import type { Format } from '../datasets/format.ts';
import { gdal } from './gdal/format.ts';
import { geotiff } from './geotiff/format.ts';
import { grib } from './grib/format.ts';
import { jpeg2000 } from './jpeg2000/format.ts';

/** In the order in which they are shown a file's bytes. The last takes whatever is left. */
export const FORMATS: Format[] = [geotiff, grib, jpeg2000, gdal];
