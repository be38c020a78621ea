import type { Format } from '../../datasets/format.ts';
import { looksLikeRaster } from './look.ts';
import { GDAL_SIDECARS } from './sidecars.ts';

/** A picture often shares its name with a raw raster, whose sidecars these are. They do not place the picture. */
const OF_ANOTHER = /\.(hdr|ovr|aux|rrd)$/i;

/** Whatever GDAL reads. A picture is data only where a sidecar places it. */
export const gdal: Format = {
  revision: 1,
  extensions: /\.(nc4?|hdf[45]?|h[45]|he[45]|img|vrt|asc|bil|bsq|dem|dt[012]|hgt|ntf|nitf)$/i,
  claims: ({ path, sidecars = [] }) =>
    /\.(png|jpe?g)$/i.test(path) && sidecars.some((sidecar) => !OF_ANOTHER.test(sidecar.path)),
  look: { name: 'gdal', isOwn: looksLikeRaster },
  sidecars: GDAL_SIDECARS,
  references: {
    names: /\.vrt$/i,
    versionOf: async (storage, file) => (await import('./vrt-sources.ts')).versionOfSources({ storage, file }),
    areRelative: async (storage, file) => (await import('./vrt-sources.ts')).hasRelativeSources({ storage, file }),
  },
  open: async (located, source, options) => (await import('./open.ts')).openWithGdal(located, source, options),
};
