import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import type { Advice } from '../../../shared/problem.ts';
import { mediaTypeOfDriver } from '../../../shared/stac/media-types.ts';
import { bandOf } from '../../datasets/bands.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import { gridOf } from '../../datasets/georeference.ts';
import { SIDECAR, sidecarText } from '../../datasets/sidecars.ts';
import type { Raster } from '../../pixels/raster.ts';
import { chosenBands, possibleNodata, type Pixels } from '../../pixels/validity.ts';
import { enviTagsOf, spectraOf } from './envi.ts';
import { describe, georeferenceOf, type BandInfo, type Info } from './info.ts';

/** One of the two GDALs, with a file open. */
export interface Reader {
  /** GDAL's name for the file. */
  name: string;
  info(dataset: string): Promise<Info>;
  /** How its pixels are had. They are asked only for a raster whose pixels may be invalid, or are wanted themselves. */
  pixelsOf(info: Info, nodata: Pixels['nodata']): Promise<Required<Pick<Raster, 'layers' | 'pixels' | 'unmasked'>>>;
  close(): void;
}

function isMasked(band: BandInfo): boolean {
  return band.noDataValue !== undefined || (band.mask?.flags.some((flag) => flag !== 'ALL_VALID') ?? false);
}

const dataTypeOf = ({ type }: BandInfo): string => type.toLowerCase().replace('byte', 'uint8');

/** Both GDALs give their datasets here, so that an Item does not tell which has read its file. */
export async function datasetOf(reader: Reader, located: Located, options: TraceOptions): Promise<Dataset & Raster> {
  const notes: Advice[] = [];
  const layer = located.file.part?.layer;
  const { info, subdatasets } = await describe(reader.info, reader.name, layer ?? options.subdataset, notes);
  const nodata = info.bands.map((band) => possibleNodata(dataTypeOf(band), band.noDataValue?.toString(), notes));
  const values = await reader.pixelsOf(info, nodata);
  // GDAL reads a .prj file for only a few formats.
  const prj = await sidecarText(located, SIDECAR.prj);
  const georeferences = [georeferenceOf(info, notes), { crs: () => (prj ? parseCrs(prj) : undefined) }];
  const spectra = spectraOf(info);
  const tables = info.driverShortName === 'GPKG' ? subdatasets : [];
  return {
    grid: gridOf(...info.size, georeferences, options),
    bands: info.bands.map(({ description, scale, offset, unit }, at) => ({
      ...bandOf(dataTypeOf(info.bands[at]), { description, scale, offset, nodata: nodata[at], unittype: unit }),
      ...spectra[at],
    })),
    mediaType: mediaTypeOfDriver(info.driverShortName),
    tags: { ...enviTagsOf(info), ...info.metadata?.[''] },
    notes,
    ...(tables.length > 1 && {
      layerRows: Object.fromEntries(tables.map((name) => [name, 0])),
      parts: async (by) => (by === 'table' ? tables.map((name) => ({ name, part: { layer: name } })) : []),
    }),
    ...(layer !== undefined && { contents: async () => ({ fields: { title: layer } }) }),
    async layers(chosen) {
      const bands = chosenBands(info.bands.length, undefined, chosen.bands).map((band) => info.bands[band]);
      const canFail = chosen.no_data !== undefined || bands.some((band) => isMasked(band) || /float/i.test(band.type));
      return canFail ? values.layers(chosen) : [];
    },
    pixels: values.pixels,
    unmasked: async () => (isMasked(info.bands[0]) ? undefined : values.unmasked()),
    close: reader.close,
  };
}
