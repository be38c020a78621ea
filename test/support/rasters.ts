import { readRaster } from '../../electron/items/read-raster.ts';
import { fileNamedBy } from '../../electron/sources/files/named-file.ts';
import { signedArea } from '../../shared/geometry/ring.ts';

export async function traceFile(uri, options = {}) {
  return readRaster(await fileNamedBy({ uri }), options);
}

export const pixelArea = ({ trace }) => trace.rings.reduce((sum, ring) => sum + signedArea(ring), 0);
