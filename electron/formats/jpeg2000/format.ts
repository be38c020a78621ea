import type { Format } from '../../datasets/format.ts';
import { RASTER_SIDECARS } from '../../datasets/sidecars.ts';

/** How a JP2 file starts, and how a bare codestream does. */
const SIGNATURES = ['0000000c6a502020', 'ff4fff51'];

export const jpeg2000: Format = {
  extensions: /\.(jp2|j2k)$/i,
  sidecars: RASTER_SIDECARS,
  async open(located, source, options) {
    const start = Buffer.from(await source.read(0, 8)).toString('hex');
    if (!SIGNATURES.some((signature) => start.startsWith(signature))) return undefined;
    return (await import('./open.ts')).openJpeg2000(located, source, options);
  },
};
