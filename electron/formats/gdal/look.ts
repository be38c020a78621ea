import type { Located } from '../../datasets/dataset.ts';
import { SIDECAR, sidecarOf } from '../../datasets/sidecars.ts';
import { readText } from '../../storage/common/storage.ts';

/** ERDAS Imagine, NITF, DTED, Surfer's three grids, HDF4, and ESRI's and GRASS's ASCII grids. */
const STARTS =
  /^(EHFA_HEADER_TAG|N[IS][TI]F0\d\.\d\d|UHL1\d{7}[EW]|DS(AA\s|BB|RB)|\s*(ncols|nrows)\s+\d+\s+(ncols|nrows)\s|north:\s*\S+\s+south:)/i;
const HDF4 = '\x0e\x03\x13\x01';
/** The names of raw pixels, as against the statistics, notes and regions that share their header's name. */
const RAW_NAME = /(\.(dat|bip|raw|bin|flt|envi|cube?)|(^|\/)[^./]+)$/i;
export const RAW_HEADER = /^\W*ENVI\s|^\s*ncols\s+\d/im;

/** True for a raster that GDAL knows by its first bytes, or by the header beside it. */
export async function looksLikeRaster(head: string, { storage, file }: Located): Promise<boolean> {
  if (STARTS.test(head) || head.startsWith(HDF4)) return true;
  const own = file.sidecars?.find(
    ({ path }) => path.slice(0, -'.hdr'.length) === file.path && SIDECAR.header.test(path),
  );
  const header = own ?? (RAW_NAME.test(file.path) ? sidecarOf({ storage, file }, SIDECAR.header) : undefined);
  return header !== undefined && RAW_HEADER.test(await readText(storage, header));
}
