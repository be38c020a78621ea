import { INDEX_NAME } from '../../../shared/grib/entry.ts';
import type { Format } from '../../datasets/format.ts';
import { stemOf } from '../../datasets/sidecars.ts';

/** NCEP's names often have no extension, like gfs.t00z.pgrb2.0p25.f000. */
const NCEP_NAME = /\.[a-z]*grb2?[a-z\d]*(\.[^/]*)?$/;
const NOT_DATA = /\.(json|xml|txt|md5|sha\d*|gz|bz2|zip|csv|html?|log|ctl|inv|png|jpe?g)$/i;

export const grib: Format = {
  isBestReadByGdal: true,
  extensions: /\.(gri?b[12]?|gb2)$/i,
  claims: ({ path, sidecars = [] }) =>
    (NCEP_NAME.test(path) && !NOT_DATA.test(path)) || sidecars.some((sidecar) => sidecar.path === `${path}.idx`),
  // A bulletin's heading may come first. The eighth byte of a message is its edition.
  look: {
    name: 'grib',
    isOwn: (head) => [...head.matchAll(/GRIB/g)].some(({ index }) => [1, 2].includes(head.charCodeAt(index + 7))),
  },
  keepsWholeName: true,
  sidecars: {
    names: INDEX_NAME,
    of: (path) => [`${path}.idx`, `${stemOf(path)}.index`, `${path}.index`, `${stemOf(path)}.idx`],
  },
  // A GRIB file's layers make a large Item, even when nothing has to be read for it.
  itemBytes: 512 << 10,
  open: async (located, source) => (await import('./open.ts')).openIfGrib(located, source),
};
