/** What a file's name says of its format. */

export const TIFF_NAME = /\.(tiff?|gtiff?|geotiff?|cog)$/i;
export const PICTURE_NAME = /\.(png|jpe?g)$/i;
const OTHER_RASTER = /\.(jp2|j2k|nc4?|hdf[45]?|h[45]|he[45]|img|vrt|asc|bil|bsq|dem|dt[012]|hgt|ntf|nitf)$/i;
const GRIB_EXTENSION = /\.(gri?b[12]?|gb2)$/i;
/** NCEP's names often have no extension, like gfs.t00z.pgrb2.0p25.f000. */
const NCEP_GRIB = /\.[a-z]*grb2?[a-z\d]*(\.[^/]*)?$/;
const NOT_DATA = /\.(json|xml|txt|md5|sha\d*|gz|bz2|zip|csv|html?|log|ctl|inv)$/i;

export const isRasterName = (path: string): boolean => TIFF_NAME.test(path) || OTHER_RASTER.test(path);

export function isGribName(path: string): boolean {
  return (
    GRIB_EXTENSION.test(path) ||
    (NCEP_GRIB.test(path) && !isRasterName(path) && !PICTURE_NAME.test(path) && !NOT_DATA.test(path))
  );
}

/** A path without its extension, which the last part of a name like gfs.t00z.pgrb2.0p25.f000 is not. */
export function withoutExtension(path: string): string {
  return isGribName(path) && !GRIB_EXTENSION.test(path) ? path : path.replace(/\.(?!f?\d+$)[^./]*$/, '');
}
