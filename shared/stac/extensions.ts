export const schemaOf = (name: string, version: string): string =>
  `https://stac-extensions.github.io/${name}/v${version}/schema.json`;

/** By the prefix of their fields. */
export const SCHEMAS: Record<string, string> = {
  proj: schemaOf('projection', '2.0.0'),
  raster: schemaOf('raster', '2.0.0'),
  eo: schemaOf('eo', '2.0.0'),
  file: schemaOf('file', '2.1.0'),
  forecast: schemaOf('forecast', '0.2.0'),
  cube: schemaOf('datacube', '2.2.0'),
};
const NAMED_ONLY: Record<string, string | undefined> = {
  view: schemaOf('view', '1.0.0'),
  sat: schemaOf('sat', '1.0.0'),
  sci: schemaOf('scientific', '1.0.0'),
  processing: schemaOf('processing', '1.2.0'),
};

/** The schemas of the extensions whose fields are in any of these objects or their bands. */
export function extensionsIn(holders: object[]): string[] {
  const prefixes = new Set<string>();
  const look = (holder: object): void => {
    for (const [key, value] of Object.entries(holder)) {
      if (key === 'bands' && Array.isArray(value)) value.forEach(look);
      // Without its one required field, the forecast extension's schema could not be met.
      else if (
        value !== undefined &&
        key.includes(':') &&
        (!key.startsWith('forecast:') || key === 'forecast:reference_datetime')
      )
        prefixes.add(key.slice(0, key.indexOf(':')));
    }
  };
  holders.forEach(look);
  return Object.entries({ ...SCHEMAS, ...NAMED_ONLY }).flatMap(([prefix, schema]) =>
    prefixes.has(prefix) ? schema! : [],
  );
}
