// GDAL opens a file that is cut short, and reads what is missing of many a format as zeros.
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { hasCode, InputError } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { damaged } from '../../datasets/refusals.ts';
import { sidecarOf, stemOf } from '../../datasets/sidecars.ts';
import { nameOf, type ByteSource } from '../../storage/common/storage.ts';
import { enviField } from './envi.ts';
import { checkErdas } from './erdas.ts';
import type { Info } from './info.ts';
import type { Stage } from './stage.ts';

const READ_BYTES = 8 << 20;
const SPACE = 32;
/** The lines of an ASCII grid's header, each a keyword with a value. */
const GRID_HEADER = /^(\s*(ncols|nrows|[xy]ll\w+|cellsize|d[xy]|nodata_value)\s+\S+)*/i;

function bitsOf({ bands: [{ type, metadata }] }: Info): number {
  const wholeBits = Number(/\d+/.exec(type)?.[0] ?? 8) * (type.startsWith('C') ? 2 : 1);
  return Number(metadata?.IMAGE_STRUCTURE?.NBITS ?? wholeBits);
}

function assertRawWhole(info: Info, size: number): void {
  const [width, height] = info.size;
  const needed =
    Number(enviField(info, 'header_offset') ?? 0) + Math.ceil((width * height * info.bands.length * bitsOf(info)) / 8);
  if (size < needed) throw damaged(`it has ${size} bytes, and its .hdr file describes ${needed}`);
}

async function wordsIn(source: ByteSource, from: number): Promise<number> {
  let [count, wasWord] = [0, false];
  for (let at = from; at < source.size; at += READ_BYTES) {
    const bytes = await source.read(at, READ_BYTES);
    for (let i = 0; i < bytes.length; i++) {
      const isWord = bytes[i] > SPACE;
      if (isWord && !wasWord) count++;
      wasWord = isWord;
    }
  }
  return count;
}

/** Only a count tells that a grid is whole. Where its header alone is wanted, a large one need only have room for its cells. */
async function assertGridWhole({ size: [width, height] }: Info, source: ByteSource, isGlance: boolean): Promise<void> {
  const start = GRID_HEADER.exec(Buffer.from(await source.read(0, 1024)).toString('latin1'))![0].length;
  const isCounted = !isGlance || source.size <= READ_BYTES;
  const count = isCounted ? await wordsIn(source, start) : Math.floor((source.size - start) / 2);
  if (count < width * height)
    throw damaged(
      `it has ${isCounted ? '' : 'room for '}${count} values, and its header describes ${width} × ${height}`,
    );
}

async function assertErdasWhole(located: Located, info: Info, source: ByteSource): Promise<void> {
  const spill = await checkErdas(source);
  if (!spill) return;
  const file = sidecarOf(located, /\.ige$/i);
  if (!file)
    throw new InputError(
      `its pixels are in ${nameOf(stemOf(located.file.path))}.ige, which is missing`,
      'Put that file beside it.',
      'missing-sidecar',
    );
  const [[width, height], [across, down]] = [info.size, info.bands[0].block];
  const blocks = Math.ceil(width / across) * Math.ceil(height / down) * spill.bands;
  const needed = spill.offset + blocks * Math.ceil((across * down * bitsOf(info)) / 8);
  if (file.size < needed) throw damaged(`${nameOf(file.path)} has ${file.size} bytes, and its pixels need ${needed}`);
}

/** NITF 2.1 and NSIF state their length at byte 342, or nines where the writer did not know it. */
async function assertNitfWhole(source: ByteSource): Promise<void> {
  const head = Buffer.from(await source.read(0, 354)).toString('latin1');
  const stated = /^(NITF02\.10|NSIF)/.test(head) && !head.endsWith('9'.repeat(12)) ? Number(head.slice(342)) : 0;
  if (source.size < stated) throw damaged(`it has ${source.size} bytes, and its header describes ${stated}`);
}

/** DTED states no length, but stores its columns from west to east, so the last is lost first. */
async function assertLastColumn(stage: Stage, { description, size }: Info): Promise<void> {
  const last = ['-srcwin', String(size[0] - 1), '0', '1', '1'];
  await stage.values(description, last).catch((error: unknown) => {
    throw hasCode(error, 'damaged-file', 'unsupported-format') ? damaged('its last column cannot be read') : error;
  });
}

export async function assertWhole(
  stage: Stage,
  located: Located,
  info: Info,
  source: ByteSource,
  { shape }: TraceOptions,
): Promise<void> {
  const driver = info.driverShortName;
  if (/^(ENVI|EHdr)$/.test(driver) && !Number(enviField(info, 'file_compression'))) assertRawWhole(info, source.size);
  if (driver === 'AAIGrid') await assertGridWhole(info, source, shape === 'extent');
  if (driver === 'HFA') await assertErdasWhole(located, info, source);
  if (driver === 'NITF') await assertNitfWhole(source);
  if (driver === 'DTED') await assertLastColumn(stage, info);
}
