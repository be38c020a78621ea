import type { Format } from '../../datasets/format.ts';
import { RASTER_SIDECARS } from '../../datasets/sidecars.ts';
import { containerOf } from './container.ts';

const NAME = 'photo';

/** Pictures that only their GPS position places. One that a world file or GeoTIFF tags place is a raster. */
export const photo: Format = {
  kind: 'photos',
  extensions: /\.(heic|heif|dng)$/i,
  sidecars: RASTER_SIDECARS,
  look: {
    name: NAME,
    names: /\.(jpe?g|png|webp|tiff?)$/i,
    async isOwn(head, located, source) {
      const container = containerOf(head);
      return container !== undefined && (await import('./recognise.ts')).isPhoto(located, source, container);
    },
  },
  async open(located, source) {
    const { path, format } = located.file;
    const isKnown = format === NAME || photo.extensions.test(path);
    // Nearly every TIFF is a raster, and is spared a second reading of its header.
    if (!isKnown && !/\.(jpe?g|png|webp)$/i.test(path)) return undefined;
    const container = containerOf(Buffer.from(await source.read(0, 16)).toString('latin1'));
    return container && (await import('./open.ts')).openPhoto(located, source, container, isKnown);
  },
};
