import { Header } from 'tar/header';
import { Pax } from 'tar/pax';
import { bytes } from '../../../shared/format.ts';
import { nameOfBytes } from '../../../shared/stac/archives.ts';
import { nextTurn, shouldGiveWay } from '../../runtime/give-way.ts';
import { damaged } from '../common/damage.ts';
import type { ByteSource } from '../common/storage.ts';
import { assertMemberCount, ContentsBuilder, type Contents } from './contents.ts';

const BLOCK = 512;
/** The headers of small members lie close together, and one read takes in several. */
const WINDOW = 16 << 10;
/** The most that a long name or a PAX header may hold. */
const EXTENSION_BYTES = 1 << 20;
/** A tar is padded with zeros to a whole record. These are the sizes of record in use, in blocks. */
const RECORDS = [20, 126, ...Array.from({ length: 14 }, (_, power) => 2 ** power)];
const FILES = ['File', 'OldFile', 'ContiguousFile'];

function windowed(source: ByteSource): (offset: number, length: number) => Promise<Buffer> {
  let start = 0;
  let held: Buffer = Buffer.alloc(0);
  return async (offset, length) => {
    if (offset < start || offset + length > start + held.length)
      [start, held] = [offset, Buffer.from(await source.read(offset, Math.max(length, WINDOW)))];
    return held.subarray(offset - start, offset - start + length);
  };
}

/** A download that was stopped may have its full size and end in zeros, which look like an early end mark. */
function assertEndsAt(mark: number, size: number): void {
  const padding = size - mark - 2 * BLOCK;
  if (padding > 0 && !RECORDS.some((blocks) => padding < blocks * BLOCK && size % (blocks * BLOCK) === 0))
    throw damaged(`its members end ${bytes(size - mark)} before the file does`);
}

/** A tar's members, from its headers alone. */
export async function contentsOfTar(source: ByteSource): Promise<Contents> {
  const [read, contents] = [windowed(source), new ContentsBuilder()];
  let extension: { text: string; fields?: Partial<Pax> } = { text: '' };
  for (let [at, count] = [0, 0]; ; assertMemberCount(++count)) {
    if (shouldGiveWay()) await nextTurn();
    const block = await read(at, BLOCK);
    if (block.length < BLOCK) throw damaged('it has no end mark');
    const header = headerIn(block, extension.fields);
    if (header?.nullBlock) {
      assertEndsAt(at, source.size);
      return contents.finish();
    }
    if (!header?.cksumValid) throw damaged(`it has no tar header at byte ${at}`);
    const { type, size = 0, path: own = '' } = header;
    const [name, offset] = [extension.fields?.path ?? own, at + BLOCK];
    if (offset + size > source.size) throw damaged(`it ends ${bytes(offset + size - source.size)} short of ${name}`);
    at = offset + Math.ceil(size / BLOCK) * BLOCK;
    if (/ExtendedHeader|Long/.test(type)) {
      const text = (await read(offset, Math.min(size, EXTENSION_BYTES))).toString();
      if (type.endsWith('LongPath')) extension.fields = { ...extension.fields, path: text.replace(/\0.*/s, '') };
      else if (/^(Old)?Extended/.test(type)) extension = { text, fields: Pax.parse(text, extension.fields) };
      continue;
    }
    // GDAL reads GNU's long names, and not those of PAX, which Python writes.
    const isHidden = / path=/.test(extension.text) && headerIn(block)?.path !== name;
    const alias = isHidden ? nameOfBytes(offset, size) : undefined;
    const member = { name, size, modified: header.mtime?.getTime() ?? 0, offset, alias };
    if (type === 'SparseFile' || extension.text.includes('GNU.sparse.')) contents.add(member, 'sparse');
    else if (FILES.includes(type)) contents.add(member);
    else if (type.endsWith('Link')) contents.add(member, 'link');
    extension = { text: '' };
  }
}

function headerIn(block: Buffer, fields?: Partial<Pax>): Header | undefined {
  try {
    return new Header(block, 0, fields);
  } catch {
    // The library throws at a number that it cannot read.
    return undefined;
  }
}
