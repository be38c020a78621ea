/** The headings and rows within a sheet, and the row that a key finds. */
import type { TableRow as Row } from '../../../shared/api/table.ts';
import type { InputError } from '../../../shared/problem.ts';
import { isSameName } from '../../../shared/recipe/table-columns.ts';
import { filledIn, ROWS_TO_GUESS_BY } from '../../formats/table/delimited.ts';
import { tableFault, type Sheet } from './sheets.ts';

export interface Grid extends Omit<Sheet, 'cells'> {
  header: string[];
  /** The rows below the headings, less the empty ones. */
  rows: Row[];
}

const KEY_NAME = /^((item|scene)[ _]?)?id$|^file([ _]?name)?$|^scene$/i;

/** The headings are the first row that names the key, or else the first that is about as full as the fullest. */
export function gridOf({ cells: lines, ...sheet }: Sheet, key?: string): Grid {
  const all = lines
    .map((line, i) => ({ number: i + 1, cells: line.map((cell) => cell.trim()) }))
    .filter(({ cells }) => filledIn(cells) > 0);
  const widest = Math.max(...all.slice(0, ROWS_TO_GUESS_BY).map(({ cells }) => filledIn(cells)));
  const namesKey = ({ cells }: Row): boolean => cells.some((cell) => isSameName(cell, key!)) && filledIn(cells) > 1;
  const isFull = ({ cells }: Row): boolean =>
    filledIn(cells) > Math.max(1, widest - 2, widest / 2) || filledIn(cells) === widest;
  const byKey = key === undefined ? -1 : all.findIndex(namesKey);
  const [{ cells: header = [] } = {}, ...rows] = all.slice(byKey >= 0 ? byKey : all.findIndex(isFull));
  if (filledIn(header) < 2 || rows.length === 0)
    throw tableFault(
      `${sheet.uri} is empty, or is not a table`,
      'It needs a row of headings, a key column and one more.',
    );
  return { ...sheet, header, rows };
}

export function columnAt({ uri, header }: Grid, heading: string): number {
  const at = header.findIndex((each) => isSameName(each, heading));
  if (at < 0) throw tableFault(`${uri} has no column “${heading}”`, `Its columns are: ${header.join(', ')}.`);
  return at;
}

/** Without a key's heading, the column that is headed like an id or a file, or else the first. */
export function keyColumnAt(grid: Grid, key: string | undefined): number {
  const heading = key ?? grid.header.find((each) => KEY_NAME.test(each));
  return heading === undefined
    ? grid.header.findIndex((each, at) => each || grid.rows[0].cells[at])
    : columnAt(grid, heading);
}

/** The rows by their cells in one column. */
export class RowIndex {
  /** Why the column cannot be the key, if it cannot. */
  fault?: InputError;
  private readonly exact = new Map<string, Row>();
  private readonly anyCase = new Map<string, Row | undefined>();

  constructor({ uri, header, delimiter, rows }: Grid, keyAt: number) {
    const { exact, anyCase } = this;
    for (const row of rows.filter(({ cells }) => cells[keyAt])) {
      const name = row.cells[keyAt].normalize('NFC').replaceAll('\\', '/');
      if (delimiter && filledIn(row.cells.slice(header.length)) > 0)
        this.fault ??= tableFault(
          `${uri} has more cells than headings in the row for “${name}”`,
          `Put quotation marks round a value that holds “${delimiter}”.`,
        );
      const twin = exact.get(name);
      if (twin && String(twin.cells) !== String(row.cells))
        this.fault ??= tableFault(
          `${uri} has two rows for “${name}”`,
          `Keep one of rows ${twin.number} and ${row.number}, or choose another key column.`,
        );
      if (twin) continue;
      // Keys that differ only in case must each be matched exactly.
      anyCase.set(name.toLowerCase(), anyCase.has(name.toLowerCase()) ? undefined : row);
      exact.set(name, row);
    }
  }

  /** The row whose key is the first of these names to have one, exactly or else in any letter case. */
  find(names: string[]): Row | undefined {
    const plain = names.map((name) => name.normalize('NFC'));
    return (
      plain.map((name) => this.exact.get(name)).find(Boolean) ??
      plain.map((name) => this.anyCase.get(name.toLowerCase())).find(Boolean)
    );
  }
}
