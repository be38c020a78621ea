// Reading with the GDAL that ships with us as WebAssembly, from any storage and with no copy of the file.
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import type { Raster } from '../../pixels/raster.ts';
import { layersOf, type Pixels } from '../../pixels/validity.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { datasetOf, type Reader } from './dataset.ts';
import { lackingDriverFor, needsPrograms } from './refusals.ts';
import { Stage } from './stage.ts';
import { showVrt } from './vrt-stage.ts';
import { assertWhole } from './whole.ts';
import { pixelsOnStage } from './windows.ts';

export async function openBuiltIn(
  located: Located,
  source: ByteSource,
  options: TraceOptions,
): Promise<Dataset & Raster> {
  const head = Buffer.from(await source.read(0, 1024)).toString('latin1');
  const lacking = lackingDriverFor(head);
  if (lacking) throw needsPrograms(`it is ${lacking}, for which the built-in GDAL has no driver`);
  // SQLite would otherwise look for a journal, and want to write one.
  const stage = new Stage(located.storage, head.startsWith('SQLite format 3') ? ['IMMUTABLE=YES'] : []);
  try {
    const vrt = head.includes('<VRTDataset') ? await showVrt(stage, located) : undefined;
    const reader: Reader = {
      name: vrt?.name ?? stage.show(located),
      info: (dataset) => stage.info(dataset),
      async pixelsOf(info, nodata) {
        await assertWhole(stage, located, info, source, options);
        let made: Promise<Pixels> | undefined;
        const make = async (): Promise<Pixels> => {
          await vrt?.assertReadable();
          return pixelsOnStage(stage, info, nodata);
        };
        const pixels = (): Promise<Pixels> => (made ??= make());
        return {
          pixels,
          layers: async (chosen) => layersOf(await pixels(), chosen),
          unmasked: async () => (await pixels()).image,
        };
      },
      close: () => stage.close(),
    };
    return await datasetOf(reader, located, options);
  } catch (error) {
    stage.close();
    throw error;
  }
}
