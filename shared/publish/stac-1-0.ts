import { isObject, type StacDocument } from '../stac/document.ts';
import { schemaOf, SCHEMAS } from '../stac/extensions.ts';

type Fields = Record<string, unknown>;

const RASTER_FIELDS = /^(data_type|nodata|unit|statistics)$|^(raster|classification):/;
/** STAC 1.1 lets an asset say these for all its bands. In 1.0 each band says them. */
const OF_BANDS =
  /^(data_type|nodata|unit|statistics|eo:(common_name|center_wavelength|full_width_half_max|solar_illumination))$|^raster:(?!bands)/;
const OLDER: Record<string, string | undefined> = {
  [SCHEMAS.proj]: schemaOf('projection', '1.1.0'),
  [SCHEMAS.raster]: schemaOf('raster', '1.1.0'),
  [SCHEMAS.eo]: schemaOf('eo', '1.1.0'),
};

function epsgOf(code: unknown): unknown {
  return Array.isArray(code) ? code.map(epsgOf) : Number(/^EPSG:(\d+)$/.exec(String(code))?.[1]) || null;
}

function handedDown(asset: Fields): Fields {
  const shared = Object.entries(asset).filter(([key]) => OF_BANDS.test(key));
  if (shared.length === 0) return asset;
  const bands = ((asset.bands ?? [{}]) as Fields[]).map((band) => ({ ...Object.fromEntries(shared), ...band }));
  return { ...Object.fromEntries(Object.entries(asset).filter(([key]) => !OF_BANDS.test(key))), bands };
}

function olderFields({ bands, 'proj:code': code, ...fields }: Fields, needed: Set<string>): Fields {
  if (code !== undefined) fields['proj:epsg'] = epsgOf(code);
  if (fields.license === 'other') fields.license = 'proprietary';
  for (const [prefix, isRaster] of [
    ['raster', true],
    ['eo', false],
  ] as const) {
    const parts = (Array.isArray(bands) ? (bands as Fields[]) : []).map((band) =>
      Object.fromEntries(
        Object.entries(band).flatMap(([key, value]) => {
          if (value === undefined || RASTER_FIELDS.test(key) !== isRaster) return [];
          // The older statistics have no count.
          return [
            [key.replace(`${prefix}:`, ''), key === 'statistics' ? { ...(value as Fields), count: undefined } : value],
          ];
        }),
      ),
    );
    if (parts.some((band) => Object.keys(band).length > 0)) {
      fields[`${prefix}:bands`] = parts;
      needed.add(schemaOf(prefix, '1.1.0'));
    }
  }
  return fields;
}

/** A document of ours as STAC 1.0, with the extensions of that time. */
export function asStac10<T extends StacDocument>(document: T): T {
  const needed = new Set((document.stac_extensions ?? []).map((schema) => OLDER[schema] ?? schema));
  const older: Fields = { ...olderFields(document, needed), stac_version: '1.0.0' };
  for (const key of ['properties', 'summaries']) if (isObject(older[key])) older[key] = olderFields(older[key], needed);
  for (const key of ['assets', 'item_assets']) {
    if (isObject(older[key]))
      older[key] = Object.fromEntries(
        Object.entries(older[key]).map(([name, asset]) => [name, olderFields(handedDown(asset as Fields), needed)]),
      );
  }
  if (older.item_assets) needed.add(schemaOf('item-assets', '1.0.0'));
  // A Collection's Item links are added to the end of its text.
  const { links, ...rest } = { ...older, stac_extensions: [...needed] } as Fields;
  return { ...rest, links } as T;
}
