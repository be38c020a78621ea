import type { TraceOptions } from '../../shared/footprint/options.ts';
import { InputError } from '../../shared/problem.ts';
import { isGzipped } from '../storage/common/storage.ts';
import { blockDecoder } from './geotiff/codecs/codecs.ts';
import { openWithGdal } from './gdal/open.ts';
import { GdalMissing } from './gdal/programs.ts';
import { openGeoTiff } from './geotiff/open.ts';
import { TIFF_NAME } from './names.ts';
import type { Located, Raster } from '../datasets/dataset.ts';
import { readTiff } from './geotiff/tiff/directory.ts';
import { imageOf, UnsupportedTiff } from './geotiff/tiff/image.ts';

async function openNatively(located: Located, options: TraceOptions): Promise<Raster | undefined> {
  const source = await located.storage.open(located.file);
  try {
    if (source.size === 0) throw new InputError('it is empty', 'Copy or download it again.');
    const tiff = await readTiff(source);
    if (tiff && options.shape !== 'extent') await blockDecoder(imageOf(tiff, tiff.directories[0]));
    if (tiff) return await openGeoTiff(located, tiff, options);
    const grib = await (await import('./grib/open.ts')).openIfGrib(located, source);
    if (grib) return grib;
    if (!/\.t?gz$/i.test(located.file.path) && isGzipped(await source.read(0, 2)))
      throw new InputError(
        'it is stored gzipped, so its parts cannot be read',
        'Store it without Content-Encoding: gzip.',
      );
  } catch (error) {
    source.close();
    throw error;
  }
  source.close();
  return undefined;
}

/** Reads GeoTIFF and GRIB2 itself, and leaves anything else to GDAL. */
export async function openRaster(located: Located, options: TraceOptions): Promise<Raster> {
  let withoutGdal: InputError | undefined;
  try {
    const raster = await openNatively(located, options);
    if (raster) return raster;
    if (TIFF_NAME.test(located.file.path))
      withoutGdal = new InputError('it is not a TIFF, despite its name', 'Check that it is the file you meant.');
  } catch (error) {
    if (!(error instanceof UnsupportedTiff)) throw error;
    withoutGdal = error;
  }
  return openWithGdal(located, options).catch((error: unknown) => {
    throw error instanceof GdalMissing ? (withoutGdal ?? error) : error;
  });
}
