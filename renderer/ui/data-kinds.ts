import type { DataKind } from '../../shared/recipe/item-schema.ts';

/** The app's words for the values of `item.include`. */
export const KINDS: Record<DataKind, [label: string, formats: string]> = {
  cubes: ['Zarr stores', 'Versions 2 and 3. NetCDF is always taken.'],
  vectors: ['Vectors', 'GeoJSON, Shapefile, GeoPackage, FlatGeobuf, GeoParquet and File Geodatabase.'],
  points: ['Point clouds', 'LAS, LAZ and COPC.'],
  photos: ['Photos', 'From drones and phones, with a GPS position.'],
  tracks: ['Tracks and placemarks', 'KML, KMZ and GPX.'],
  tables: ['Tables with coordinates', 'CSV and xlsx, but not a table that is joined.'],
  unnamed: ['Files with no known extension', 'Known by their first bytes, like wrfout_d01 or scene.dat.'],
};
