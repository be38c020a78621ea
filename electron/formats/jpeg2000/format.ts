import type { Format } from '../../datasets/format.ts';
import { RASTER_SIDECARS } from '../../datasets/sidecars.ts';

/** How a JP2 file starts, and how a bare codestream does. */
const SIGNATURES = ['0000000c6a502020', 'ff4fff51'];

const isJpeg2000 = (head: Buffer): boolean => SIGNATURES.some((each) => head.toString('hex', 0, 8).startsWith(each));

export const jpeg2000: Format = {
  extensions: /\.(jp2|j2k)$/i,
  look: { name: 'jpeg2000', isOwn: (head) => isJpeg2000(Buffer.from(head, 'latin1')) },
  sidecars: RASTER_SIDECARS,
  async open(located, source, options) {
    if (!isJpeg2000(Buffer.from(await source.read(0, 8)))) return undefined;
    return (await import('./open.ts')).openJpeg2000(located, source, options);
  },
};
