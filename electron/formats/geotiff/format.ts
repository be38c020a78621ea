import { Unsupported, type Format } from '../../datasets/format.ts';
import { RASTER_SIDECARS } from '../../datasets/sidecars.ts';

export const geotiff: Format = {
  extensions: /\.(tiff?|gtiff?|geotiff?|cog)$/i,
  look: { name: 'geotiff', isOwn: (head) => ['II*\0', 'II+\0', 'MM\0*', 'MM\0+'].includes(head.slice(0, 4)) },
  opensQuickly: true,
  sidecars: RASTER_SIDECARS,
  async open(located, source, options) {
    const dataset = await (await import('./open.ts')).openIfTiff(located, source, options);
    if (dataset || !geotiff.extensions.test(located.file.path)) return dataset;
    throw new Unsupported(
      'it is not a TIFF, despite its name',
      'Check that it is the file you meant.',
      'unsupported-format',
    );
  },
};
