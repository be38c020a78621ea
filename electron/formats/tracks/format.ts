import type { Format } from '../../datasets/format.ts';

const NAMES = /\.(kml|kmz|gpx)$/i;
/** A satellite product's preview, like preview/map-overlay.kml or PREVIEW_PHR1B.KMZ, is no dataset of its own. */
const NOT_A_PREVIEW = /\.gpx$|^(?!(.*[/_.-])?(previews?|quick[-_]?looks?|browse)[/_.-]).*\.km[lz]$/i;

/** KML, KMZ and GPX. The WebAssembly build of GDAL lacks LIBKML, and so KML's times and extended data. */
export const tracks: Format = {
  kind: 'tracks',
  extensions: NOT_A_PREVIEW,
  statesTimes: true,
  async open(located, source, options) {
    const head = Buffer.from(await source.read(0, 1024)).toString('latin1');
    const isOwn = NAMES.test(located.file.path) || /^[^!-~]*(<[?!][^>]*>\s*)*<(kml|gpx)[\s>]/.test(head);
    return isOwn ? (await import('./open.ts')).openTracks(located, source, head.startsWith('PK'), options) : undefined;
  },
};
