import zlib from 'node:zlib';
import {
  ERR_ENCRYPTED_CENTRAL_DIRECTORY,
  ERR_SPLIT_ZIP_FILE,
  Reader,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import type { Entry } from '@zip.js/zip.js';
import { LIMITS } from '../../../shared/limits.ts';
import { InputError, messageOf } from '../../../shared/problem.ts';
import { nextTurn, shouldGiveWay } from '../../runtime/give-way.ts';
import { damaged } from '../common/damage.ts';
import type { ByteSource } from '../common/storage.ts';
import { assertMemberCount, assertRatio, ContentsBuilder, overLimit, type Contents, type Member } from './contents.ts';
import { inflate, rangeOf, type Sink } from './inflate.ts';

const [STORED, DEFLATED, DEFLATED_64] = [0, 8, 9];
const OTHER_METHODS: Record<number, string> = { 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'xz', 98: 'PPMd' };
const CP437_UPPER =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';
const LOCAL_HEADER = { bytes: 30, signature: 0x04034b50, nameLength: 26, extraLength: 28 };
/** The end record may have a comment of up to 64 KB after it, and the directory of a usual delivery fits in that too. */
const TAIL_BYTES = 66 << 10;
/** Room in the directory for each member. */
const DIRECTORY_BYTES = 256 * LIMITS.archiveMembers;

class RangeReader extends Reader<ByteSource> {
  private tail?: Promise<Uint8Array>;

  constructor(private readonly source: ByteSource) {
    super(source);
    this.size = source.size;
  }

  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    if (length > DIRECTORY_BYTES) throw overLimit(`has a directory over the limit of ${DIRECTORY_BYTES / 1e6} MB`);
    const start = Math.max(0, this.size - TAIL_BYTES);
    if (offset < start) return new Uint8Array(await this.source.read(offset, length));
    const tail = await (this.tail ??= this.source.read(start, TAIL_BYTES));
    return new Uint8Array(tail.subarray(offset - start, offset - start + length));
  }
}

const encrypted = (): InputError =>
  new InputError('it is encrypted', 'Unpack it with its password, into a folder of the same name.', 'encrypted-file');

const wrongChecksum = (): InputError => damaged('its checksum in the zip is wrong');

const unsupported = (cause: string): InputError =>
  new InputError(cause, 'Unpack it into a folder of the same name, as 7-Zip can.', 'unsupported-format');

async function* entriesOf(source: ByteSource): AsyncGenerator<Entry> {
  const reader = new ZipReader(new RangeReader(source), { useWebWorkers: false, filenameValidation: 'tolerant' });
  try {
    yield* reader.getEntriesGenerator({ onprogress: (_done, total) => void assertMemberCount(total) });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (messageOf(error) === ERR_ENCRYPTED_CENTRAL_DIRECTORY) throw encrypted();
    if (messageOf(error) === ERR_SPLIT_ZIP_FILE) throw unsupported('it is one part of a split zip');
    throw damaged('the list of its contents, which ends a zip, is missing or wrong');
  }
}

/** macOS writes names in UTF-8 without saying so, and GDAL then reads them in the code page that the format prescribes. */
function aliasOf({ filename, rawFilename, bitFlag, extraFieldUnicodePath }: Entry): string | undefined {
  if (bitFlag?.languageEncodingFlag || extraFieldUnicodePath || rawFilename.every((byte) => byte < 128))
    return undefined;
  const read = Array.from(rawFilename, (byte) => CP437_UPPER[byte - 128] ?? String.fromCharCode(byte)).join('');
  return read === filename ? undefined : read;
}

/** A zip's members, from its directory alone. */
export async function contentsOfZip(source: ByteSource): Promise<Contents> {
  const contents = new ContentsBuilder();
  let unpacked = 0;
  for await (const entry of entriesOf(source)) {
    if (shouldGiveWay()) await nextTurn();
    const { filename: name, compressionMethod: method, compressedSize, uncompressedSize: size, offset } = entry;
    if (entry.directory || name.endsWith('\\')) continue;
    if (entry.encrypted) throw encrypted();
    if (![STORED, DEFLATED, DEFLATED_64].includes(method))
      throw unsupported(`it is compressed with ${OTHER_METHODS[method] ?? `method ${method}`}, which is not read`);
    if (offset + (method === STORED ? size : compressedSize) > source.size) throw damaged(`it lacks a part of ${name}`);
    assertRatio((unpacked += size), source.size);
    const packing = method === STORED ? undefined : { method, size: compressedSize };
    const member = {
      name,
      size,
      modified: entry.lastModDate.getTime() || 0,
      offset,
      crc: entry.crc32! >>> 0,
      packing,
      alias: aliasOf(entry),
    };
    contents.add(member, entry.symlink ? 'link' : undefined);
  }
  return contents.finish();
}

/** A member's bytes as the zip has them. Only the member's own header tells where they start. */
async function storedBytesOf(source: ByteSource, { offset, size, packing }: Member): Promise<ByteSource> {
  const header = Buffer.from(await source.read(offset, LOCAL_HEADER.bytes));
  if (header.length < LOCAL_HEADER.bytes || header.readUInt32LE(0) !== LOCAL_HEADER.signature)
    throw damaged('it is not where its zip’s directory says');
  const lengths = header.readUInt16LE(LOCAL_HEADER.nameLength) + header.readUInt16LE(LOCAL_HEADER.extraLength);
  return rangeOf(source, offset + LOCAL_HEADER.bytes + lengths, packing?.size ?? size);
}

/** A member that is not compressed. Its checksum is tested where it is read from start to end, as for a copy. */
export async function openStored(source: ByteSource, member: Member): Promise<ByteSource> {
  const stored = await storedBytesOf(source, member);
  let [reached, crc] = [0, 0];
  return {
    ...stored,
    async read(offset, length) {
      const bytes = await stored.read(offset, length);
      if (offset > reached || offset + bytes.length <= reached) return bytes;
      crc = zlib.crc32(bytes.subarray(reached - offset), crc);
      reached = offset + bytes.length;
      if (reached === member.size && crc !== member.crc) throw wrongChecksum();
      return bytes;
    },
  };
}

/** Windows writes Deflate64 for files over 2 GB. zlib lacks it, and the library's own decoder is slower. */
async function inflate64(source: ByteSource, { offset }: Member, sink: Sink): Promise<void> {
  for await (const entry of entriesOf(source)) {
    if (entry.offset !== offset || entry.directory) continue;
    let fault: unknown;
    const write = (chunk: Uint8Array): Promise<void> =>
      Promise.resolve(chunk)
        .then(sink)
        .catch((error: unknown) => Promise.reject((fault = error)));
    return void (await entry.getData(new WritableStream({ write })).catch((error: unknown) => {
      throw fault ?? (error instanceof InputError ? error : damaged(messageOf(error)));
    }));
  }
}

/** Gives `sink` a compressed member's bytes, and throws unless they have the size and the checksum that the zip states. */
export async function unpackMember(source: ByteSource, member: Member, sink: Sink): Promise<void> {
  let [size, crc] = [0, 0];
  const checked: Sink = (chunk) => {
    if ((size += chunk.length) > member.size) throw damaged('it unpacks past the size that its zip states');
    crc = zlib.crc32(chunk, crc);
    sink(chunk);
  };
  if (member.packing!.method === DEFLATED_64) await inflate64(source, member, checked);
  else await inflate(await storedBytesOf(source, member), zlib.createInflateRaw, checked, member.size);
  if (size !== member.size || crc !== member.crc) throw wrongChecksum();
}

/** Up to `length` of a compressed member's first bytes, or none where they cannot be had without the rest. */
export async function headOfMember(source: ByteSource, member: Member, length: number): Promise<Uint8Array> {
  if (member.packing!.method !== DEFLATED) return new Uint8Array();
  const [enough, chunks] = [new Error('enough'), [] as Uint8Array[]];
  const start = rangeOf(await storedBytesOf(source, member), 0, Math.min(length, member.packing!.size));
  await inflate(
    start,
    (options) => zlib.createInflateRaw({ ...options, finishFlush: zlib.constants.Z_SYNC_FLUSH }),
    (chunk) => {
      chunks.push(chunk);
      if (chunks.reduce((sum, each) => sum + each.length, 0) >= length) throw enough;
    },
  ).catch((error: unknown) => (error === enough ? undefined : Promise.reject(error)));
  return Buffer.concat(chunks);
}
