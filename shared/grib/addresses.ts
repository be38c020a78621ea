import type { GribLayer } from './layers.ts';

/** A file's absolute path or URL as GDAL names it. */
function gdalPath(href: string): string {
  if (/^https?:/.test(href)) return `/vsicurl/${href}`;
  const [, scheme, rest] = /^(s3|gs):\/\/(.*)$/s.exec(href) ?? [];
  return scheme ? `/vsi${scheme}/${rest}` : href;
}

/** Two ways for GDAL to open one layer: by its bytes, and as a band of the whole file. */
export function addressesOf(href: string, layer: GribLayer): { subfile: string; vrt: string } {
  // A size of zero runs to the end of the file.
  const bytes = `/vsisubfile/${layer.start_byte}_${layer.byte_size ?? 0},${gdalPath(href)}`;
  return {
    subfile: layer.grib_submessage ? `vrt://${bytes}?bands=${layer.grib_submessage}` : bytes,
    vrt: `vrt://${gdalPath(href)}?bands=${layer.gdal_band ?? layer.grib_message}`,
  };
}
