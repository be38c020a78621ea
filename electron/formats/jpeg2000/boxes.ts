import { assertSize, LIMITS } from '../../../shared/limits.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { damaged } from '../../datasets/refusals.ts';

/** What a JP2 file holds around its pixels. */
export interface Boxes {
  codestream: { start: number; end: number };
  /** GeoJP2: a TIFF of one pixel, whose tags are the picture's. */
  geotiff?: Buffer;
  /** GMLJP2, and GDAL's metadata. */
  xml: string[];
  alphaBand?: number;
}

const GEOJP2_UUID = 'b14bf8bd083d4b43a5ae8cd7d5a6ce03';
const HOLDERS = new Set(['jp2h', 'asoc']);
const MAX_BOXES = 10_000;

export async function readExactly(source: ByteSource, start: number, length: number): Promise<Buffer> {
  if (start + length > source.size)
    throw damaged(`it ends at byte ${source.size}, but runs on to byte ${start + length} or beyond`);
  const bytes = await source.read(start, length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Each channel has its number, its type and its colour. Types 1 and 2 are opacity. */
function alphaIn(definitions: Buffer): number | undefined {
  for (let at = 2; at + 6 <= definitions.length; at += 6)
    if ([1, 2].includes(definitions.readUInt16BE(at + 2))) return definitions.readUInt16BE(at);
  return undefined;
}

export async function readBoxes(source: ByteSource): Promise<Boxes> {
  if ((await readExactly(source, 0, 1))[0] === 0xff) return { codestream: { start: 0, end: source.size }, xml: [] };
  const found: Partial<Boxes> & Pick<Boxes, 'xml'> = { xml: [] };
  for (let [at, seen] = [0, 0]; at + 8 <= source.size && seen < MAX_BOXES; seen++) {
    const head = await readExactly(source, at, 8);
    const [stated, type] = [head.readUInt32BE(), head.toString('latin1', 4)];
    const start = at + (stated === 1 ? 16 : 8);
    const end =
      stated === 1
        ? at + Number((await readExactly(source, at + 8, 8)).readBigUInt64BE())
        : stated === 0
          ? source.size
          : at + stated;
    if (end < start || end > source.size) {
      // Bytes after the pixels do no harm.
      if (found.codestream) break;
      throw damaged(
        `it ends at byte ${source.size}, but its ${type === 'jp2c' ? 'pixels run' : 'header runs'} on to byte ${end}`,
      );
    }
    const contents = (): Promise<Buffer> => (
      assertSize('a box of its header', end - start, LIMITS.sidecarBytes),
      readExactly(source, start, end - start)
    );
    if (type === 'jp2c') found.codestream ??= { start, end };
    else if (type === 'xml ') found.xml.push((await contents()).toString().replace(/\0+$/, ''));
    else if (type === 'cdef') found.alphaBand = alphaIn(await contents());
    else if (
      type === 'uuid' &&
      end - start > 16 &&
      (await readExactly(source, start, 16)).toString('hex') === GEOJP2_UUID
    )
      found.geotiff = (await contents()).subarray(16);
    at = HOLDERS.has(type) ? start : end;
  }
  if (!found.codestream) throw damaged('it has no pixels');
  return found as Boxes;
}
