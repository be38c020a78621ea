const schema = (name: string, version: string): string =>
  `https://stac-extensions.github.io/${name}/v${version}/schema.json`;

/** By the prefix of their fields. */
export const SCHEMAS = {
  proj: schema('projection', '2.0.0'),
  raster: schema('raster', '2.0.0'),
  forecast: schema('forecast', '0.2.0'),
  cube: schema('datacube', '2.2.0'),
};
