import { count } from '../../shared/format.ts';
import { bandsOf, classesOf } from '../../shared/items/look.ts';
import type { StacAsset } from '../../shared/stac/document.ts';

/** What an asset's bands are, in a few short phrases. Of several bands, the first stands for all. */
export function describeBands(asset: StacAsset): string[] {
  const bands = bandsOf(asset);
  const {
    'raster:scale': scale,
    'raster:offset': offset,
    'eo:center_wavelength': wavelength,
    nodata,
    unit,
  } = bands[0] ?? {};
  const [classes, bitfields] = [classesOf(asset), asset['classification:bitfields'] as unknown[] | undefined];
  const names = bands.map((band) => band['eo:common_name'] ?? band.name);
  return [
    bands.length > 4 ? count(bands.length, 'band') : bands.length > 1 && names.join(', '),
    bands.length === 1 && wavelength !== undefined && `${wavelength} µm`,
    [
      scale !== undefined && `× ${scale}`,
      offset && `${Number(offset) < 0 ? '−' : '+'} ${Math.abs(Number(offset))}`,
      unit,
    ]
      .filter(Boolean)
      .join(' '),
    nodata !== undefined && `nodata ${nodata}`,
    classes && count(classes.length, 'class', 'classes'),
    bitfields && count(bitfields.length, 'bitfield'),
  ].filter((phrase): phrase is string => Boolean(phrase));
}
