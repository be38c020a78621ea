/** A table beside the Items that it is for: what it holds, and which of its columns finds them. */
import { setImmediate } from 'node:timers/promises';
import type { Excerpt, TableColumn, TableContents, TableMatch, TableSurvey } from '../../../shared/api/table.ts';
import { adviceOf, hasCode, InputError } from '../../../shared/problem.ts';
import { isSameName, type Table } from '../../../shared/recipe/table-columns.ts';
import { columnAt, gridOf, keyColumnAt, RowIndex, type Grid } from './grid.ts';
import { sheetNamed, sheetsOf, type Sheet } from './sheets.ts';
import { everyColumn, rowFinderOf } from './table.ts';

/** An Item, with the names by which a build looks for its row. */
export interface Seeker {
  id: string;
  names: string[];
}

type Findings = Pick<TableSurvey, 'sheets' | 'sheet' | 'contents' | 'error'>;

const MOST_SENT = 500;

const excerptOf = <T>(all: T[]): Excerpt<T> => ({ total: all.length, first: all.slice(0, MOST_SENT) });

function matchOf(grid: Grid, keyAt: number, seekers: Seeker[]): TableMatch {
  const index = new RowIndex(grid, keyAt);
  const found = seekers.map(({ names }) => index.find(names));
  const without = seekers.filter((_, i) => !found[i]).map(({ id }) => id);
  // A row that repeats a row with an Item has that Item too.
  const used = new Set(found.map((row) => row?.cells[keyAt]));
  const unused = grid.rows.filter(({ cells }) => !cells[keyAt] || !used.has(cells[keyAt]));
  return {
    key: grid.header[keyAt],
    matched: seekers.length - without.length,
    itemsWithoutRow: excerptOf(without),
    rowsWithoutItem: excerptOf(unused.map(({ number, cells }) => ({ number, key: cells[keyAt] ?? '' }))),
  };
}

async function contentsOf(
  grid: Grid,
  key: string | undefined,
  seekers: Seeker[],
  spoken: string[],
): Promise<TableContents> {
  const { header, rows } = grid;
  const hasKey = key === undefined || header.some((heading) => isSameName(heading, key));
  const keyAt = keyColumnAt(grid, hasKey ? key : undefined);
  const usual = new Map(everyColumn(grid, keyAt, spoken));
  const ranked: { column: TableColumn; isSound: boolean }[] = [];
  const repeatedHeadings: string[] = [];
  for (const [at, heading] of header.entries()) {
    const example = rows.find(({ cells }) => cells[at])?.cells[at];
    const isRepeated = columnAt(grid, heading) !== at;
    if (heading && isRepeated) repeatedHeadings.push(heading);
    if (isRepeated || !(heading || example)) continue;
    // A large table takes a while over each column, and the server has other requests to answer.
    await setImmediate();
    const index = new RowIndex(grid, at);
    const matches = seekers.filter(({ names }) => index.find(names)).length;
    ranked.push({ column: { heading, at, matches, example, usualProperty: usual.get(at) }, isSound: !index.fault });
  }
  const [{ column: best }] = ranked.toSorted(
    (a, b) =>
      b.column.matches - a.column.matches ||
      Number(b.isSound) - Number(a.isSound) ||
      Number(b.column.at === keyAt) - Number(a.column.at === keyAt),
  );
  return {
    columns: ranked.map(({ column }) => column),
    repeatedHeadings,
    rows: excerptOf(rows),
    bestKey: best.matches > 0 ? best.heading : undefined,
    match: hasKey ? matchOf(grid, keyAt, seekers) : undefined,
  };
}

/** All that is found before the first fault, with that fault. `spoken` is as for `readTable`. */
export async function surveyTable(table: Table, seekers: Seeker[], spoken: string[] = []): Promise<Findings> {
  const findings: Findings = { sheets: [] };
  try {
    const sheets = await sheetsOf(table.uri);
    findings.sheets = sheets.flatMap(({ name }) => name ?? []);
    const sheet = sheetNamed(sheets, table.uri, table.sheet);
    findings.sheet = sheet.name;
    const grid = gridOf(sheet, table.key);
    findings.contents = await contentsOf(grid, table.key, seekers, spoken);
    rowFinderOf(grid, table);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.error = adviceOf(error);
  }
  return findings;
}

function gridsIn(sheets: Sheet[], key: string | undefined): Grid[] {
  return sheets.flatMap((sheet) => {
    try {
      return [gridOf(sheet, key)];
    } catch (error) {
      if (hasCode(error, 'invalid-table')) return [];
      throw error;
    }
  });
}

/**
 * The table with the sheet and the key column that match most Items. A sheet that it names stays, and so does a key
 * that matches as many. Of its `columns` it keeps those that the sheet has.
 */
export async function proposeTable(table: Table, seekers: Seeker[]): Promise<Table> {
  const sheets = await sheetsOf(table.uri);
  const named = sheetNamed(sheets, table.uri, table.sheet);
  const grids = gridsIn(table.sheet ? [named] : sheets, table.key);
  let best: { grid: Grid; key: string; matches: number } | undefined;
  // With no grid at all, `gridOf` says why.
  for (const grid of grids.length > 0 ? grids : [gridOf(named)]) {
    const { columns, bestKey, match } = await contentsOf(grid, table.key, seekers, []);
    const matches = Math.max(...columns.map((column) => column.matches));
    const key = bestKey ?? match?.key ?? grid.header[keyColumnAt(grid, undefined)];
    if (!best || matches > best.matches) best = { grid, key, matches };
  }
  const { grid, key } = best!;
  const kept = Object.entries(table.columns ?? {}).filter(([name]) =>
    grid.header.some((each) => isSameName(each, name)),
  );
  return { ...table, sheet: grid.name, key, columns: table.columns && Object.fromEntries(kept) };
}
