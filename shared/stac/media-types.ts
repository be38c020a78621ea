export const GEOTIFF_TYPE = 'image/tiff; application=geotiff';
export const COG_TYPE = `${GEOTIFF_TYPE}; profile=cloud-optimized`;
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

const BY_EXTENSION = new Map(
  Object.entries({
    'tif tiff gtif gtiff geotif geotiff cog': GEOTIFF_TYPE,
    'jp2 j2k': 'image/jp2',
    png: 'image/png',
    'jpg jpeg': 'image/jpeg',
    webp: 'image/webp',
    'heic heif': 'image/heic',
    dng: 'image/x-adobe-dng',
    'nc nc4': 'application/netcdf',
    'h5 he5 hdf5': 'application/x-hdf5',
    'hdf h4 he4 hdf4': 'application/x-hdf',
    gpkg: 'application/geopackage+sqlite3',
    'parquet geoparquet': 'application/vnd.apache.parquet',
    las: 'application/vnd.las',
    laz: 'application/vnd.laszip',
    fgb: 'application/vnd.flatgeobuf',
    json: JSON_TYPE,
    geojson: GEOJSON_TYPE,
    ndjson: 'application/x-ndjson',
    'xml vrt': 'application/xml',
    'yaml yml': 'application/yaml',
    pdf: 'application/pdf',
    zip: 'application/zip',
    tar: 'application/x-tar',
    'gz tgz': 'application/gzip',
    kml: 'application/vnd.google-earth.kml+xml',
    kmz: 'application/vnd.google-earth.kmz',
    gpx: 'application/gpx+xml',
    tsv: 'text/tab-separated-values',
    xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    gml: 'application/gml+xml',
    csv: 'text/csv',
    md: 'text/markdown',
    html: 'text/html',
    'txt idx prj asc': 'text/plain',
  }).flatMap(([extensions, type]) => extensions.split(' ').map((extension) => [extension, type])),
);

export function mediaTypeOfName(name: string): string {
  return BY_EXTENSION.get(name.slice(name.lastIndexOf('.') + 1).toLowerCase()) ?? 'application/octet-stream';
}
