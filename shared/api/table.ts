/** What the server says of a Collection's table. */
import type { Advice } from '../problem.ts';

/** The first of what may be many. */
export interface Excerpt<T> {
  total: number;
  first: T[];
}

export interface TableColumn {
  heading: string;
  /** Its position among a row's cells. */
  at: number;
  /** How many Items would find a row with this column as the key. */
  matches: number;
  /** Its first cell that is not empty. */
  example?: string;
  /** The property that it gives in a table that names no `columns`. */
  usualProperty?: string;
}

export interface TableRow {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: string[];
}

export interface TableMatch {
  /** The heading of the key column. */
  key: string;
  matched: number;
  itemsWithoutRow: Excerpt<string>;
  rowsWithoutItem: Excerpt<{ number: number; key: string }>;
}

export interface TableContents {
  /** Those that a heading can name. A column under the heading of an earlier one is in `repeatedHeadings`. */
  columns: TableColumn[];
  repeatedHeadings: string[];
  rows: Excerpt<TableRow>;
  /** The heading of the column that matches most Items. Absent where none matches any. */
  bestKey?: string;
  /** Absent where the key column is missing. */
  match?: TableMatch;
}

/** As much as can be told of a table. `error` is what a build would stop at. */
export interface TableSurvey {
  /** The names of a workbook's sheets, and of the one that is read. */
  sheets: string[];
  sheet?: string;
  /** How many Items were looked at. `isSample` is true where the source holds more. */
  items: number;
  isSample: boolean;
  /** What the key column could hold for the first Item. */
  exampleKeys: string[];
  contents?: TableContents;
  error?: Advice;
}
