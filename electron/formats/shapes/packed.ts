import { Reader, ZipReader, type FileEntry } from '@zip.js/zip.js/lib/zip-core-native.js';
import { InputError, messageOf } from '../../../shared/problem.ts';
import { refusalOf } from '../../datasets/refusals.ts';
import type { ByteSource } from '../../storage/common/storage.ts';

export interface Member {
  name: string;
  size: number;
  pieces(): AsyncIterable<Uint8Array>;
}

class SourceReader extends Reader<ByteSource> {
  constructor(private readonly source: ByteSource) {
    super(source);
    this.size = source.size;
  }

  override async readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return new Uint8Array(await this.source.read(offset, length));
  }
}

const refused = (error: unknown): InputError => (error instanceof InputError ? error : refusalOf(messageOf(error)));

async function* piecesOf(entry: FileEntry): AsyncGenerator<Uint8Array> {
  if (entry.encrypted) throw new InputError('it is encrypted', 'Save it with no password.', 'unsupported-format');
  let pipe!: TransformStreamDefaultController;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({ start: (own) => void (pipe = own) });
  const done = entry.getData(writable, { checkSignature: true });
  done.catch((error: unknown) => pipe.error(error));
  try {
    yield* readable;
    await done;
  } catch (error) {
    throw refused(error);
  }
}

/** The members with such names, of a format that is a zip within, such as KMZ. */
export async function membersOf(source: ByteSource, names: RegExp): Promise<Member[]> {
  const entries = await new ZipReader(new SourceReader(source), { useWebWorkers: false })
    .getEntries()
    .catch((error: unknown) => Promise.reject(refused(error)));
  return entries.flatMap((entry) =>
    entry.directory || !names.test(entry.filename) || /(^|\/)(__MACOSX\/|\._)/.test(entry.filename)
      ? []
      : [{ name: entry.filename, size: entry.uncompressedSize, pieces: () => piecesOf(entry) }],
  );
}
