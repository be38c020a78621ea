import type { Format } from '../../datasets/format.ts';
import { RASTER_SIDECARS } from '../../datasets/sidecars.ts';

const CLASSIC = ['CDF\x01', 'CDF\x02', 'CDF\x05'];
const HDF5 = '\x89HDF';

/** NetCDF-3, and HDF5, which NetCDF-4 is. A file with no coordinates is left to GDAL. */
export const netcdf: Format = {
  revision: 1,
  extensions: /\.(nc4?|hdf5|h5|he5)$/i,
  look: { name: 'netcdf', isOwn: (head) => [...CLASSIC, HDF5].includes(head.slice(0, 4)) },
  sidecars: RASTER_SIDECARS,
  statesTimes: true,
  async open(located, source, options) {
    const head = Buffer.from(await source.read(0, 4)).toString('latin1');
    const cube = CLASSIC.includes(head)
      ? await (await import('./classic.ts')).readClassic(source)
      : head === HDF5 && (await (await import('./hdf5.ts')).readHdf5(located));
    return cube ? (await import('../cubes/open.ts')).openCube(cube, located.file.part, options) : undefined;
  },
};
