export const GEOTIFF_TYPE = 'image/tiff; application=geotiff';
export const COG_TYPE = `${GEOTIFF_TYPE}; profile=cloud-optimized`;
export const GRIB_TYPE = 'application/wmo-GRIB2';
export const JSON_TYPE = 'application/json';
export const GEOJSON_TYPE = 'application/geo+json';

const BY_DRIVER: [RegExp, string][] = [
  [/^GTiff$/, GEOTIFF_TYPE],
  [/^JP2|^JPEG2000/, 'image/jp2'],
  [/^netCDF$/, 'application/netcdf'],
  [/^HDF5/, 'application/x-hdf5'],
  [/^HDF4/, 'application/x-hdf'],
  [/^PNG$/, 'image/png'],
  [/^JPEG$/, 'image/jpeg'],
  [/^GPKG$/, 'application/geopackage+sqlite3'],
  [/^VRT$/, 'application/xml'],
  [/^NITF$/, 'application/vnd.nitf'],
  [/^AAIGrid$/, 'text/plain'],
];

export function mediaTypeOfDriver(gdalDriver: string): string {
  return BY_DRIVER.find(([pattern]) => pattern.test(gdalDriver))?.[1] ?? 'application/octet-stream';
}

const BY_EXTENSION: Record<string, string | undefined> = {
  json: JSON_TYPE,
  csv: 'text/csv',
  ndjson: 'application/x-ndjson',
};

/** For a file that we write to a bucket. */
export function mediaTypeOfName(name: string): string {
  return BY_EXTENSION[name.slice(name.lastIndexOf('.') + 1).toLowerCase()] ?? 'application/octet-stream';
}
