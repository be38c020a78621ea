import Papa from 'papaparse';
import { assertSize, LIMITS } from '../../../shared/limits.ts';
import { InputError } from '../../../shared/problem.ts';
import { damaged } from '../../datasets/format.ts';

export const DELIMITERS = [';', '\t', ',', '|'];
export const ROWS_TO_GUESS_BY = 50;

export const filledIn = (row: string[]): number => row.filter((cell) => cell.trim()).length;

export const cellsOf = (text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> =>
  Papa.parse<string[]>(text, { delimiter, preview, skipEmptyLines: preview > 0 && 'greedy' });

/**
 * The delimiter that splits the most rows into the same number of cells, so that a title above the rows does not
 * mislead.
 */
export function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const widths = cellsOf(text, delimiter, ROWS_TO_GUESS_BY)
      .data.map((row) => row.length)
      .filter((width) => width > 1);
    return Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length));
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** The rows of delimited text of any size, some at a time, empty ones too. */
export async function* rowsOf(text: AsyncIterable<string>, delimiter: string): AsyncGenerator<string[][]> {
  let rest = '';
  let given = 0;
  const parse = (hasMore: boolean): string[][] => {
    const parser = new Papa.Parser({ delimiter, newline: '\n' });
    const { data, errors, meta } = parser.parse(rest, 0, hasMore) as Papa.ParseResult<string[]>;
    const broken = errors.find(({ type, row }) => type === 'Quotes' && row! < data.length);
    if (broken)
      throw new InputError(
        `it has a quotation mark that is not closed, in row ${given + broken.row! + 1}`,
        'Correct that row.',
        'invalid-table',
      );
    rest = rest.slice(meta.cursor);
    given += data.length;
    return data;
  };
  for await (const piece of text) {
    if (piece.includes('\0\0\0\0') || piece.endsWith('\0')) throw damaged('it has zeros in place of text');
    rest += piece;
    yield parse(true);
    assertSize(
      `its row ${given + 1}, which may have a quotation mark that is not closed,`,
      rest.length,
      LIMITS.sidecarBytes,
    );
  }
  // DOS marks the end of a file.
  if (rest.endsWith('\u001a')) rest = rest.slice(0, -1);
  yield parse(false);
}
