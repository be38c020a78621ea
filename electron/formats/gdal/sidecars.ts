import type { Format } from '../../datasets/format.ts';
import { RASTER_SIDECARS, stemOf } from '../../datasets/sidecars.ts';

/** The formats that describe themselves, and so have no header, statistics or colours beside them as a raw file has. */
const NOT_RAW = /\.(png|jpe?g|tiff?|vrt|hdf[45]?|h[45]|he[45]|dt[012]|hgt|ntf|nitf)$/i;

/** Those of any raster, with pyramids, ERDAS's files for pixels past 2 GB, and the files that describe raw pixels. */
export const GDAL_SIDECARS: NonNullable<Format['sidecars']> = {
  names: new RegExp(`${RASTER_SIDECARS.names.source}|\\.(ige|rrd|rde|stx|clr)$`, 'i'),
  of(path) {
    const stem = stemOf(path);
    return [
      ...RASTER_SIDECARS.of(path),
      `${path}.ovr`,
      `${stem}.aux`,
      `${stem}.rrd`,
      ...(/\.img$/i.test(path) ? [`${stem}.ige`, `${stem}.rde`] : []),
      ...(NOT_RAW.test(path) ? [] : [`${path}.hdr`, `${stem}.stx`, `${stem}.clr`]),
    ];
  },
};

export const inCapitals = (name: string): string => name.replace(/\.\w+$/, (extension) => extension.toUpperCase());
