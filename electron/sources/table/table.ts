import { adviceOf, type Advice } from '../../../shared/problem.ts';
import { isSameName, type Table } from '../../../shared/recipe/table-columns.ts';
import { plainNumber } from '../../../shared/text.ts';
import { checkCell, isBlankCell } from '../../../shared/values/cells.ts';
import { columnAt, gridOf, keyColumnAt, RowIndex, type Grid } from './grid.ts';
import { sheetNamed, sheetsOf } from './sheets.ts';

/** STAC's own properties are in lower case, however a heading spells them. */
const STAC_NAME =
  /^((start_|end_)?datetime|title|description|keywords|license|platform|instruments|constellation|mission|gsd|created|updated|(eo|view|sat|sar|sci|processing):\w+)$/i;

/**
 * Gives the fields of the first row whose key is one of the names, in any letter case. A cell that does not fit its
 * property is left out and reported. `onCells` is given all of the row's cells, by heading.
 */
export type RowFinder = (
  names: string[],
  onFault?: (property: string, fault: Advice) => void,
  onCells?: (cells: Record<string, string>) => void,
) => Record<string, string> | undefined;

/** The properties of a table that names no `columns`: each heading but the key's and the `spoken` ones. */
export function everyColumn({ header }: Grid, keyAt: number, spoken: string[]): [at: number, property: string][] {
  return [...header.entries()]
    .filter(([at, name]) => at !== keyAt && name && !spoken.some((other) => isSameName(other, name)))
    .map(([at, name]) => [at, STAC_NAME.test(name) ? name.toLowerCase() : name]);
}

/** `spoken` are the columns that have another use, and are no properties unless they are named. */
export async function readTable(table: Table, dateFormat?: string, spoken: string[] = []): Promise<RowFinder> {
  const sheet = sheetNamed(await sheetsOf(table.uri), table.uri, table.sheet);
  return rowFinderOf(gridOf(sheet, table.key), table, dateFormat, spoken);
}

/** Throws where the table lacks a column that the recipe names, or its key does not tell the rows apart. */
export function rowFinderOf(
  grid: Grid,
  { key, columns }: Table,
  dateFormat?: string,
  spoken: string[] = [],
): RowFinder {
  const { uri, header, delimiter } = grid;
  const keyAt = keyColumnAt(grid, key);
  const taken = columns
    ? Object.entries(columns).map(([name, property]) => [columnAt(grid, name), property] as const)
    : everyColumn(grid, keyAt, spoken);
  const index = new RowIndex(grid, keyAt);
  if (index.fault) throw index.fault;
  return (wanted, onFault, onCells) => {
    const { number, cells: row } = index.find(wanted) ?? {};
    if (!row) return undefined;
    // Where semicolons part the cells, commas mark decimals.
    const cellAt = (at: number): string => (delimiter === ';' ? plainNumber(row[at], true) : row[at]);
    onCells?.(
      Object.fromEntries(
        header.flatMap((heading, at) => (isBlankCell(heading, row[at] ?? '') ? [] : [[heading, cellAt(at)]])),
      ),
    );
    const fields = taken.flatMap(([at, property]) => {
      if (isBlankCell(property, row[at] ?? '')) return [];
      const cell = cellAt(at);
      try {
        checkCell(property, cell, dateFormat);
        return [[property, cell]];
      } catch (error) {
        const { cause, fix } = adviceOf(error);
        onFault?.(property, {
          code: 'invalid-cell',
          field: `properties.${property}`,
          setting: 'item.table',
          cause: `${uri}, row ${number} (${row[keyAt]}), column “${header[at]}”: ${cause}`,
          fix,
        });
        return [];
      }
    });
    return Object.fromEntries(fields) as Record<string, string>;
  };
}
