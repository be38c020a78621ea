/** In stac-geoparquet these columns are the Item's own fields, and every other is a property. */
export const ITEM_COLUMNS = new Set([
  'type',
  'stac_version',
  'stac_extensions',
  'id',
  'geometry',
  'bbox',
  'links',
  'assets',
  'collection',
]);
/** The file's metadata lists here the columns that are further fields of the Item, which the format has no place for. */
export const OTHER_COLUMNS_KEY = 'stacsmith:item_fields';
export const BOX_FIELDS: Record<number, string[]> = {
  4: ['xmin', 'ymin', 'xmax', 'ymax'],
  6: ['xmin', 'ymin', 'zmin', 'xmax', 'ymax', 'zmax'],
};
