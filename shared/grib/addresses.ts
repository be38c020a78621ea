import { gdalPath } from '../stac/archives.ts';
import type { GribLayer } from './layers.ts';

/** Two ways for GDAL to open one layer: by its bytes, and as a band of the whole file. */
export function addressesOf(href: string, layer: GribLayer): { subfile: string; vrt: string } {
  // A size of zero runs to the end of the file.
  const bytes = `/vsisubfile/${layer.start_byte}_${layer.byte_size ?? 0},${gdalPath(href)}`;
  return {
    subfile: layer.grib_submessage ? `vrt://${bytes}?bands=${layer.grib_submessage}` : bytes,
    vrt: `vrt://${gdalPath(href)}?bands=${layer.gdal_band ?? layer.grib_message}`,
  };
}
