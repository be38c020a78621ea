import { encodingNamed } from '../../../shared/encodings.ts';
import type { Advice } from '../../../shared/problem.ts';
import { decodedAs, looksWestern, unknownEncoding, WESTERN } from '../shapes/text.ts';
import type { Layer } from './ogr-thread.ts';

/** A .dbf file cuts a name to this many bytes, even within a character. */
const NAME_BYTES = 10;

/** Undefined unless all of the names are in this encoding. */
function readAs(encoding: string | undefined, names: Buffer[]): string[] | undefined {
  const read = encoding ? names.map((name) => decodedAs(encoding, name, name.length >= NAME_BYTES)) : [undefined];
  return read.every((name) => name !== undefined) ? read : undefined;
}

/**
 * A .cpg file counts first. Names that are valid UTF-8 hardly ever mean anything else. Writers mark a .dbf file's header
 * as Western by default, whatever it holds, so only another mark outranks the `given` encoding.
 */
function namesInDbf(
  { fields, metadata }: Layer,
  bytes: Buffer[],
  given: string | undefined,
  notes: Advice[],
): string[] {
  const { CPG_VALUE: cpg, ENCODING_FROM_LDID: mark, SOURCE_ENCODING: known } = metadata?.SHAPEFILE ?? {};
  const isMarkedWestern = mark !== undefined && encodingNamed(mark) === WESTERN;
  // OGR knows code pages of DOS that JavaScript does not.
  const asStated = (name: string | undefined): string[] | undefined =>
    (name && (encodingNamed(name) ? readAs(encodingNamed(name), bytes) : known && fields.map((field) => field.name))) ||
    undefined;
  const sure =
    asStated(cpg) ??
    readAs('utf-8', bytes) ??
    (cpg || isMarkedWestern ? undefined : asStated(mark)) ??
    readAs(given && encodingNamed(given), bytes);
  if (sure) return sure;
  const western = readAs(WESTERN, bytes)!;
  if (!isMarkedWestern || !western.every(looksWestern)) notes.push(unknownEncoding(western, given));
  return western;
}

/** The names of a layer's fields. A warning is added to `notes` where they cannot be decoded. */
export function columnNamesOf(layer: Layer, given: string | undefined, notes: Advice[]): string[] {
  const bytes = layer.rawNames?.map((name) => Buffer.from(name, 'latin1'));
  const names = bytes ? namesInDbf(layer, bytes, given, notes) : layer.fields.map(({ name }) => name);
  const lost = names.find((name) => name.includes('\ufffd'));
  if (lost)
    notes.push({
      code: 'bad-encoding',
      cause: `its column names are not in the encoding that it states, so letters are lost, as in “${lost}”`,
      fix: 'Save it again as UTF-8.',
    });
  return names;
}
