import { assertSize, LIMITS } from '../../shared/limits.ts';
import { InputError, messageOf, Missing } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { kindOf, type StacDocument } from '../../shared/stac/document.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import type { GeoparquetFile } from '../output/geoparquet/read-geoparquet.ts';
import { nextTurn, shouldGiveWay } from '../runtime/give-way.ts';
import { isServing, threaded } from '../runtime/threaded.ts';
import { isGzipped, unzipped, type ByteSource } from '../storage/common/storage.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import type { Reader } from './reader.ts';

const READ_BYTES = 8 << 20;
const LINE_FEED = 10;

export const isParquet = (bytes: Uint8Array): boolean => Buffer.from(bytes.subarray(0, 4)).toString() === 'PAR1';

/** Undefined for a row that is no STAC document. */
export function documentIn(text: string): StacDocument | undefined {
  try {
    const value = parseJson(text);
    return kindOf(value) && (value as StacDocument);
  } catch {
    return undefined;
  }
}

async function sourceAt(table: Store): Promise<ByteSource> {
  const { store, name } = parentOf(table);
  const storage = await openStorage(store);
  const file = await storage.stat(name);
  if (!file) throw new Missing('it does not exist', 'Restore this table, or build the catalog again.');
  return storage.open(file);
}

/** What `read` takes from a stac-geoparquet file, with any fault of the file in plain words. */
async function* fromParquet<T>(
  source: ByteSource | Uint8Array,
  read: (file: GeoparquetFile) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const { GeoparquetFile } = await import('../output/geoparquet/read-geoparquet.ts');
  try {
    const file = await GeoparquetFile.open(source);
    if (!file.root.fields.has('id')) throw new Error('no column is named id');
    yield* read(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `it is not stac-geoparquet that can be read (${messageOf(error)})`,
      'Check that it is complete.',
      'not-stac',
    );
  }
}

/** Each Item of a stac-geoparquet file as JSON. With `columns`, it has only those. */
export const parquetRows = (source: ByteSource | Uint8Array, columns?: string[]): AsyncGenerator<string> =>
  fromParquet(source, (file) => file.texts(columns));

/** The same for the one row group that starts at row `from`. Empty past the last. */
export const rowGroupAt = threaded(
  'rowGroupAt',
  async (table: Store, from: number, columns?: string[]): Promise<string[]> => {
    const source = await sourceAt(table);
    try {
      for await (const texts of fromParquet(source, (file) => file.textsByGroup(columns, from))) return texts;
      return [];
    } finally {
      source.close();
    }
  },
);

/** A thread decodes each row group, for which it reads the file's metadata anew. */
async function* parquetRowsApart(table: Store, columns?: string[]): AsyncGenerator<string> {
  for (let from = 0; ;) {
    const texts = await rowGroupAt(table, from, columns);
    if (texts.length === 0) return;
    from += texts.length;
    for (const text of texts) {
      if (shouldGiveWay()) await nextTurn();
      yield text;
    }
  }
}

/** Text in pieces that end with a line. Only plain UTF-8 can be cut at a byte, so anything else comes whole. */
async function* piecesOf(source: ByteSource, head: Uint8Array): AsyncGenerator<string> {
  if (isGzipped(head) || head[0] >= 0xfe || head.includes(0)) {
    assertSize('it', source.size, LIMITS.documentBytes);
    yield decodeText(unzipped(await source.read(0, source.size), LIMITS.documentBytes));
    return;
  }
  let rest = Buffer.alloc(0);
  for (let at = 0; at < source.size; at += READ_BYTES) {
    const bytes = Buffer.concat([rest, await source.read(at, READ_BYTES)]);
    const end = at + READ_BYTES >= source.size ? bytes.length : bytes.lastIndexOf(LINE_FEED) + 1;
    rest = bytes.subarray(end);
    assertSize('one of its lines', rest.length, LIMITS.documentBytes);
    if (end > 0) yield decodeText(bytes.subarray(0, end));
  }
}

/** The JSON of each row of an ndjson or stac-geoparquet file, of any size. Parquet reads only `columns`, if given. */
export async function* rowsIn(reader: Reader, location: string, columns?: string[]): AsyncGenerator<string> {
  const table = reader.storeOf(await reader.settled(location));
  const source = await sourceAt(table);
  try {
    const head = source.size > 0 ? await source.read(0, 4) : new Uint8Array();
    if (isParquet(head) || (source.size > 0 && /\.(geo)?parquet$/i.test(location)))
      return yield* isServing() ? parquetRowsApart(table, columns) : parquetRows(source, columns);
    let isEmpty = true;
    for await (const piece of piecesOf(source, head))
      for (const line of piece.split('\n').filter((each) => each.trim())) {
        isEmpty = false;
        if (shouldGiveWay()) await nextTurn();
        yield line;
      }
    if (isEmpty) throw new InputError('it is empty', 'Restore this table, or build the catalog again.', 'empty-file');
  } finally {
    source.close();
  }
}
