/** The sheets of a table's file that have coordinates, whichever way it was saved. */
import { encodingNamed } from '../../../shared/encodings.ts';
import type { Advice } from '../../../shared/problem.ts';
import { assertSize, LIMITS } from '../../../shared/limits.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { decoderFor, encodingShownBy, looksWestern, textOf, unknownEncoding, WESTERN } from '../shapes/text.ts';
import { cellsOf, delimiterOf, DELIMITERS, filledIn, rowsOf } from './delimited.ts';
import { coordinatesIn, type Coordinates } from './headings.ts';
import { positionOf } from './positions.ts';

interface Layout {
  header: string[];
  /** How many rows come before the data, with the headings and any title. */
  skipped: number;
  columns: Coordinates;
  /** Further columns that hold coordinates of the same kind. */
  rivals: Coordinates[];
}

export interface Sheet extends Layout {
  /** A workbook's sheet has a name, and a text file has a delimiter. */
  name?: string;
  delimiter?: string;
  note?: Advice;
  /** All rows from the first, some at a time. */
  rows(): AsyncIterable<string[][]> | string[][][];
}

const HEAD_BYTES = 64 << 10;
/** How far down the headings are looked for. Instruments write long preambles. */
const TITLE_ROWS = 100;
/** A listing unpacks all of a workbook up to this size, and only the start of a larger one. */
const SMALL_WORKBOOK_BYTES = 500e3;
/** Tried in turn on text that is not Unicode. Headings that spell “longitude” and “latitude” in one of them prove it. */
const LEGACY = [WESTERN, 'gbk', 'shift_jis', 'windows-1251', 'big5', 'euc-kr'];

/**
 * The first row whose headings name coordinates that rows below it have. Longitude and latitude need no such row,
 * since a table that lacks them all is at fault. Nor does WKT, of which one cell may be longer than `rows` reaches.
 */
function layoutOf(rows: string[][], hasDecimalCommas: boolean): Layout | undefined {
  let unproven: Layout | undefined;
  for (const [at, cells] of rows.slice(0, TITLE_ROWS).entries()) {
    const header = cells.map((cell) => cell.trim());
    const named = coordinatesIn(header);
    if (named.length === 0) continue;
    const below = rows.slice(at + 1, at + 1000);
    const [columns, ...others] = named.filter((each) =>
      below.some(
        (row) =>
          positionOf(row, each, hasDecimalCommas) ||
          (each.kind === 'geometry' && /^(SRID=\d+;)?(MULTI)?(LINESTRING|POLYGON)[ ZM]*\(/i.test(row[each.at] ?? '')),
      ),
    );
    if (columns)
      return { header, skipped: at + 1, columns, rivals: others.filter(({ kind }) => kind === columns.kind) };
    const sure = named.find((each) =>
      each.kind === 'geometry' ? /^wkt$/i.test(header[each.at]) : isSure(each, header),
    );
    if (sure) unproven ??= { header, skipped: at + 1, columns: sure, rivals: [] };
  }
  return unproven;
}

/** A list of a product's fields may have such words in its sentences. */
const isSure = (columns: Exclude<Coordinates, { kind: 'geometry' }>, header: string[]): boolean =>
  /^(lon|long|lng|longitude|easting)$/i.test(header[columns.x.at]);

async function textSheet(source: ByteSource, given?: string): Promise<Sheet[]> {
  const head = await source.read(0, HEAD_BYTES);
  const shown = encodingShownBy(head);
  const own = given && encodingNamed(given);
  for (const encoding of shown ? [shown] : [...(own ? [own] : []), ...LEGACY]) {
    const text = decoderFor(encoding)(head);
    // A title or decimal commas can make another delimiter look likelier than the one that parts the headings.
    for (const delimiter of new Set([delimiterOf(text), ...DELIMITERS.filter((each) => text.includes(each))])) {
      const layout = layoutOf(cellsOf(text, delimiter).data, delimiter === ';');
      // A row of headings that this delimiter does not part is no heading of one column.
      if (!layout || (layout.header.length === 1 && /[,;\t|]/.test(layout.header[0]))) continue;
      const isDoubtful = encoding === WESTERN && encoding !== own && !layout.header.every(looksWestern);
      const rows = (): AsyncIterable<string[][]> => rowsOf(textOf(source, encoding), delimiter);
      return [{ ...layout, delimiter, rows, note: isDoubtful ? unknownEncoding(layout.header, given) : undefined }];
    }
  }
  return [];
}

async function workbookSheets(source: ByteSource): Promise<Sheet[]> {
  assertSize('it', source.size, LIMITS.documentBytes);
  const sheets = await (await import('./workbook.ts')).readSheets(await source.read(0, source.size), 'it');
  return sheets.flatMap(({ name, cells }) => {
    const layout = layoutOf(cells, false);
    return layout ? [{ ...layout, name, rows: () => [cells] }] : [];
  });
}

export const isWorkbook = async (source: ByteSource): Promise<boolean> =>
  Buffer.from(await source.read(0, 4)).toString('hex') === '504b0304';

/** `encoding` is for text that is not Unicode. */
export async function sheetsOf(source: ByteSource, encoding?: string): Promise<Sheet[]> {
  return (await isWorkbook(source)) ? workbookSheets(source) : textSheet(source, encoding);
}

/** The texts at the start of a workbook's sheets and of its shared strings, among which are its headings. */
async function firstTextsOf(source: ByteSource): Promise<string[]> {
  const { membersOf } = await import('../shapes/packed.ts');
  const texts = new Set<string>();
  for (const member of await membersOf(source, /^xl\/(worksheets\/)?[^/]*\.xml$/i)) {
    const xml = Buffer.from(await member.head(HEAD_BYTES)).toString();
    for (const [, text] of xml.slice(0, HEAD_BYTES).matchAll(/<(?:\w+:)?t(?:\s[^>]*)?>([^<]*)</g)) texts.add(text);
  }
  return [...texts];
}

/** For a listing, which reads little of each file. */
export async function hasCoordinates(source: ByteSource): Promise<boolean> {
  if (source.size <= SMALL_WORKBOOK_BYTES || !(await isWorkbook(source))) return (await sheetsOf(source)).length > 0;
  const texts = await firstTextsOf(source);
  return coordinatesIn(texts).some((each) =>
    each.kind === 'geometry'
      ? texts.some((text) => positionOf([text], { kind: 'geometry', at: 0 }, false))
      : texts[each.x.at].length > 1 || each.y.at === each.x.at + 1,
  );
}

/** Calls `onRow` for each row of data, with its number as a spreadsheet shows it. */
export async function eachRow(
  sheet: Sheet,
  onRow: (row: string[], isLast: boolean, number: number) => void,
): Promise<void> {
  let number = 0;
  let held: { row: string[]; number: number } | undefined;
  for await (const rows of sheet.rows())
    for (const row of rows) {
      if (++number <= sheet.skipped || filledIn(row) === 0) continue;
      if (held) onRow(held.row, false, held.number);
      held = { row, number };
    }
  if (held) onRow(held.row, true, held.number);
}
