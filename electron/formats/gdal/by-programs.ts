// Reading with GDAL's programs, for what the built-in GDAL lacks. They need the file on this machine.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { InputError } from '../../../shared/problem.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import type { Raster } from '../../pixels/raster.ts';
import { chosenBands, layersOf, type Pixels } from '../../pixels/validity.ts';
import { download, nameOf, type ByteSource, type FileEntry } from '../../storage/common/storage.ts';
import { openLocalFile } from '../../storage/local/local.ts';
import { readMetadataTag } from '../geotiff/gdal-xml.ts';
import { pixelsOf } from '../geotiff/open.ts';
import { readTiff, TAG } from '../geotiff/tiff/directory.ts';
import { datasetOf, type Reader } from './dataset.ts';
import { infoByPrograms, type Info } from './info.ts';
import { runGdal } from './programs.ts';

const TEMPORARY_TIFF = [
  'TILED=YES',
  'BLOCKXSIZE=512',
  'BLOCKYSIZE=512',
  'SPARSE_OK=YES',
  'BIGTIFF=IF_SAFER',
  'INTERLEAVE=BAND',
];

export const namesLocalFiles = (): InputError =>
  new InputError(
    'it is remote or packed, and is text of a kind that can name local files',
    'If it is a raster that you trust, copy it to a folder of this machine.',
    'untrusted-input',
  );

/** VRT and the formats with a text label name other files, which GDAL would open on this machine. */
async function assertSelfContained(file: string): Promise<void> {
  const source = openLocalFile(file);
  const head = Buffer.from(await source.read(0, 1024).finally(() => source.close())).toString('latin1');
  const isLabel = /^[\s -~]{16}/.test(head) && !/^\s*(ncols|north|dsaa|nitf|nsif|ehfa|sqlite|[-\d])/i.test(head);
  if (isLabel || /<(VRTDataset|GDAL(?!Metadata>)|MRF_META|WCS_GDAL)|PDS_VERSION_ID|IsisCube|DatasetHeader/.test(head))
    throw namesLocalFiles();
}

export async function localPathOf({ storage, file }: Located, folder: string): Promise<string> {
  const local = storage.localPath(file);
  if (local) return local;
  const copyOf = (entry: FileEntry): string => path.join(folder, path.basename(nameOf(entry.path)));
  for (const entry of [file, ...(file.sidecars ?? [])]) {
    await download(storage, entry, copyOf(entry));
    if (!/\.(aux\.xml|prj|hdr|rpb|txt|wld|\w+w|idx|index|ige|rde|stx|clr)$/i.test(entry.path) || entry === file)
      await assertSelfContained(copyOf(entry));
  }
  return copyOf(file);
}

/** Pixels, when they are needed, go through a temporary GeoTIFF. */
export async function openByPrograms(located: Located, options: TraceOptions): Promise<Dataset & Raster> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-'));
  const sources: ByteSource[] = [];
  const close = (): void => {
    for (const each of sources) each.close();
    fs.rmSync(folder, { recursive: true, force: true });
  };
  const convert = async ({ description }: Info, selection: string[]): Promise<Pixels> => {
    const target = path.join(folder, `pixels-${sources.length}.tif`);
    const layout = TEMPORARY_TIFF.flatMap((option) => ['-co', option]);
    await runGdal('gdal_translate', ['-q', ...selection, ...layout, description, target]);
    sources.push(openLocalFile(target));
    const tiff = (await readTiff(sources[sources.length - 1]))!;
    return pixelsOf(tiff, readMetadataTag(tiff.directories[0].text(TAG.gdalMetadata)));
  };
  try {
    const reader: Reader = {
      name: await localPathOf(located, folder),
      info: infoByPrograms,
      pixelsOf: async (info) => ({
        async layers(chosen) {
          // Alpha and masks only survive when every band is copied.
          if (info.bands.length <= 4) return layersOf(await convert(info, []), chosen);
          const bands = chosenBands(info.bands.length, undefined, chosen.bands);
          const selection = bands.flatMap((band) => ['-b', String(band + 1)]);
          return layersOf(await convert(info, selection), { ...chosen, bands: 'all' });
        },
        pixels: () => convert(info, []),
        unmasked: async () => (await convert(info, ['-b', '1'])).image,
      }),
      close,
    };
    return await datasetOf(reader, located, options);
  } catch (error) {
    close();
    throw error;
  }
}
