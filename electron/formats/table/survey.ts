/** One reading of a sheet: its rows, its columns' types, and which rows have coordinates of what size. */
import { isBlankCell } from '../../../shared/values/cells.ts';
import { emptyBox, isLonLat, widen } from '../shapes/bounds.ts';
import type { Column } from '../shapes/layered.ts';
import { filledIn } from './delimited.ts';
import { coordinateCells, numberIn, positionOf, type Position } from './positions.ts';
import { eachRow, type Sheet } from './sheets.ts';
import { RowTimes } from './times.ts';

/**
 * `degrees` fit longitude and latitude, `swapped` fit them only the other way round, and `large` fit neither way.
 * `misaligned` rows have more cells than there are headings. `totals` is a last row that sums up the others.
 */
export type Verdict = 'degrees' | 'swapped' | 'large' | 'unread' | 'misaligned' | 'totals';

export const ROWS_NAMED = 3;
/** What loggers and databases write for a position that they lack. */
const PLACEHOLDERS = new Set([0, -99, -999, -9999, -99_999, -999_999, 999, 9999, 99_999, 999_999]);
const TOTALS = /^\s*((grand |sub)?totals?|sum|summe|gesamt|totaal|totale|итого|合计|合計)\s*:?\s*$/i;
/** Each of these holds all values of those before it. */
const TYPES = ['int64', 'double', 'string'];

export class Tally {
  count = 0;
  readonly box = emptyBox();
  /** The first rows' numbers, with the cells of their coordinates. */
  readonly examples: [number: number, cells: string][] = [];
}

export interface Survey {
  rowCount: number;
  columns: Column[];
  tallies: Record<Verdict, Tally>;
  srids: Set<number>;
  /** True where hemispheres' letters show the coordinates to be degrees. */
  hasAngles: boolean;
  times?: RowTimes;
}

function fits({ parts }: Position, test: (x: number, y: number) => boolean): boolean {
  for (const [xy] of parts) for (let at = 0; at < xy.length; at += 2) if (!test(xy[at], xy[at + 1])) return false;
  return true;
}

const isPlaceholder = (x: number, y: number): boolean => x === y && PLACEHOLDERS.has(x);
const isLatLon = (x: number, y: number): boolean => isLonLat(y, x);

export function judge(row: string[], isLast: boolean, { header, columns, delimiter }: Sheet): [Verdict, Position?] {
  if (isLast && TOTALS.test(row.find((cell) => cell.trim())!)) return ['totals'];
  // A delimiter within a value, such as a decimal comma, moves the cells that follow it.
  if (delimiter && row.length > header.length && filledIn(row.slice(header.length)) > 0) return ['misaligned'];
  const position = positionOf(row, columns, delimiter === ';');
  if (!position || fits(position, isPlaceholder)) return ['unread'];
  if (!position.isSwapped && fits(position, isLonLat)) return ['degrees', position];
  return [position.isSwapped || fits(position, isLatLon) ? 'swapped' : 'large', position];
}

/** A place in `TYPES`, or -1 for a blank. A code with a leading zero is text. */
function typeOf(cell: string): number {
  if (/^[+-]?\d{1,18}$/.test(cell)) return /^0\d/.test(cell) ? 2 : 0;
  if (Number.isFinite(numberIn(cell, true))) return 1;
  return isBlankCell('', cell) || /^nan?$/i.test(cell) ? -1 : 2;
}

/** A column with no heading is named by its place, as in GDAL, unless it is empty too. */
function columnsOf({ header, columns }: Sheet, types: number[]): Column[] {
  const uses = new Map<string, number>();
  return header.flatMap((heading, at) => {
    if (!heading && types[at] < 0) return [];
    const name = heading || `field_${at + 1}`;
    uses.set(name, (uses.get(name) ?? 0) + 1);
    const type = columns.kind === 'geometry' && columns.at === at ? 'geometry' : (TYPES[types[at]] ?? 'string');
    return [{ name: uses.get(name)! > 1 ? `${name}_${uses.get(name)}` : name, type }];
  });
}

export async function surveyOf(sheet: Sheet): Promise<Survey> {
  const [degrees, swapped, large, unread, misaligned, totals] = Array.from({ length: 6 }, () => new Tally());
  const tallies = { degrees, swapped, large, unread, misaligned, totals };
  const [types, srids] = [sheet.header.map(() => -1), new Set<number>()];
  const times = RowTimes.under(sheet.header);
  let rowCount = 0;
  let hasAngles = false;
  await eachRow(sheet, (row, isLast, number) => {
    const [verdict, position] = judge(row, isLast, sheet);
    const tally = tallies[verdict];
    rowCount++;
    if (tally.count++ < ROWS_NAMED)
      tally.examples.push([number, coordinateCells(row, sheet.columns).filter(Boolean).join(', ').slice(0, 60)]);
    if (!position) return;
    for (const [xy] of position.parts) widen(tally.box, xy);
    times?.add(row);
    if (position.srid) srids.add(position.srid);
    hasAngles ||= Boolean(position.isAngle);
    for (const [at, type] of types.entries())
      if (type < TYPES.length - 1 && row[at]) types[at] = Math.max(type, typeOf(row[at].trim()));
  });
  return { rowCount, columns: columnsOf(sheet, types), tallies, srids, hasAngles, times };
}
