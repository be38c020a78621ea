/** Text that is read piece by piece, and the names in it whose encoding nothing states. */
import { encodingNamed } from '../../../shared/encodings.ts';
import type { Advice } from '../../../shared/problem.ts';
import type { ByteSource } from '../../storage/common/storage.ts';

const PIECE_BYTES = 1 << 20;
export const WESTERN = 'windows-1252';
/** What Western names have beyond ASCII: accented letters, at most two in a row, and the marks of units. */
const NOT_WESTERN = /[^ -~\sÀ-ÿŒœŠšŽž°ºª²³µ€£§‰–’´]|[^ -~]{3}/;

async function* piecesOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < source.size; at += PIECE_BYTES) yield await source.read(at, PIECE_BYTES);
}

export async function pour(source: ByteSource, sink: (piece: Uint8Array) => void): Promise<void> {
  for await (const piece of piecesOf(source)) sink(piece);
}

/**
 * Undefined for bytes that are not in this encoding. With `mayBeCut`, a last character that is incomplete is dropped.
 * Decoding as a stream also keeps some releases of Node from taking Windows-1252 for Latin-1.
 */
export function decodedAs(encoding: string, bytes: Uint8Array, mayBeCut: boolean): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + (mayBeCut ? '' : decoder.decode());
  } catch {
    return undefined;
  }
}

/** The encoding that a text's first bytes show: Unicode, marked or not, or what XML declares. */
export function encodingShownBy(head: Uint8Array): string | undefined {
  const [a, b] = head;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return 'utf-16be';
  const start = Buffer.from(head.subarray(0, 200)).toString('latin1');
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  return (declared && encodingNamed(declared)) || (decodedAs('utf-8', head, true) === undefined ? undefined : 'utf-8');
}

/** Returns a function that turns each next piece of a file into text whose lines end in line feeds. */
export function decoderFor(encoding: string): (piece: Uint8Array) => string {
  const decoder = new TextDecoder(encoding);
  let held = '';
  return (piece) => {
    const text = held + decoder.decode(piece, { stream: true });
    // A line feed may follow in the next piece.
    held = text.endsWith('\r') ? '\r' : '';
    return (held ? text.slice(0, -1) : text).replace(/\r\r?\n|\r/g, '\n');
  };
}

export async function* textOf(source: ByteSource, encoding: string): AsyncGenerator<string> {
  const decode = decoderFor(encoding);
  for await (const piece of piecesOf(source)) yield decode(piece);
}

export const looksWestern = (name: string): boolean => !NOT_WESTERN.test(name);

/** A warning for names that were read as Windows-1252 for want of their own encoding. */
export function unknownEncoding(names: string[], given: string | undefined): Advice {
  const shown = names.filter((name) => /[^ -~]/.test(name)).slice(0, 3);
  return {
    code: 'bad-encoding',
    setting: 'footprint.encoding',
    cause: `its column names are ${given ? `neither UTF-8 nor ${given}` : 'in an encoding that it does not state'}, so they are read as Windows-1252, like “${shown.join('”, “')}”`,
    fix: 'Name the encoding, such as GBK, Shift-JIS or Windows-1251, with --encoding (footprint.encoding in the recipe).',
  };
}
