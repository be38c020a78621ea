import type { LayerPicture } from '../../shared/api/messages.ts';
import { threaded } from '../runtime/threaded.ts';
import { openStorage } from '../storage/open.ts';
import type { StoredFile } from './draw-subject.ts';

/** Where a layer lies in its file. With no size, the layer's message is the last. */
interface LayerRange {
  start: number;
  size: number | null;
  submessage?: number;
}

export const drawLayer = threaded(
  'drawLayer',
  async ({ store, file }: StoredFile, { start, size, submessage }: LayerRange): Promise<LayerPicture> => {
    const source = await (await openStorage(store)).open(file);
    const bytes = await source.read(start, size ?? file.size - start).finally(() => source.close());
    const [{ decodeField }, { pictureOf }] = await Promise.all([
      import('../formats/grib/decode.ts'),
      import('../formats/grib/picture.ts'),
    ]);
    return pictureOf(await decodeField(bytes, submessage));
  },
);
