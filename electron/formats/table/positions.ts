/** A row's coordinates, as people and programs write them. */
import { plainNumber } from '../../../shared/text.ts';
import type { Form, Visit } from '../shapes/scatter.ts';
import { visitWkb } from '../shapes/wkb.ts';
import { visitWkt } from '../shapes/wkt.ts';
import type { Axis, Coordinates } from './headings.ts';

export interface Position {
  parts: [xy: ArrayLike<number>, form: Form][];
  /** The EPSG code that extended WKT or WKB states. */
  srid?: number;
  /** True where a hemisphere's letter shows that these are degrees. */
  isAngle?: boolean;
  /** True where the letters are those of the other axis. */
  isSwapped?: boolean;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const PART = '(\\d+(?:[.,]\\d+)?)';
/** Degrees, minutes and seconds, with any marks between them, since a degree sign seldom survives its code page. */
const ANGLE = new RegExp(
  `^([NSEW])?\\s*([+-])?\\s*${PART}(?:[^\\w.,/-]+${PART})?(?:[^\\w.,/-]+${PART})?[^\\w.,/-]*([NSEW])?$`,
);
const GROUPED = /^-?\d{1,3}([,.'\s])\d{3}(\1\d{3})+$/;

/** Without the apostrophe or the formula by which spreadsheets keep a number as text. */
const tidied = (cell = ''): string =>
  cell
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^[−–]/, '-');

/** NaN for what is no number, or is one like 1,234 whose comma may mark thousands. */
export function numberIn(text: string, hasDecimalCommas: boolean): number {
  if (DECIMAL.test(text)) return Number(text);
  try {
    const plain = plainNumber(text.replace(/^\+/, ''), hasDecimalCommas).replace(/(?<=\d)['\s](?=\d{3}(\D|$))/g, '');
    return DECIMAL.test(plain) ? Number(plain) : Number.NaN;
  } catch {
    return Number.NaN;
  }
}

function angleIn(text: string): { value: number; side?: string } {
  if (DECIMAL.test(text)) return { value: Number(text) };
  const marked = text
    .replace(/(\d\s*)(?:deg|[dº˚o])/, '$1°')
    .replace(/(\d\s*)m(?:([\s\d.,]+)s)?/, "$1'$2 ")
    .replace(/(?<=\d)-(?=\d)(?=.*[NSEW]$)/g, ' ')
    .normalize('NFKC')
    .toUpperCase()
    .replace(/(N)ORTH|(S)OUTH|(E)AST|(W)EST/, '$1$2$3$4');
  const [, before, sign, degrees, minutes, seconds, after] = ANGLE.exec(marked) ?? [];
  const [d, m, s] = [degrees, minutes ?? '0', seconds ?? '0'].map((part) => Number(part?.replace(',', '.')));
  const side = before ?? after;
  const isSound = m < 60 && s <= 60 && !(before && after) && !(minutes && d % 1) && !(seconds && m % 1);
  const size = isSound ? d + m / 60 + s / 3600 : Number.NaN;
  return { value: sign === '-' || side === 'S' || side === 'W' ? -size : size, side };
}

const textAlong = (row: string[], { at, rest }: Axis): string =>
  rest.length === 0 || !row[at]?.trim()
    ? tidied(row[at])
    : [at, ...rest]
        .map((each) => tidied(row[each]))
        .join(' ')
        .trim();

/** The cells that should hold a row's coordinates. */
export const coordinateCells = (row: string[], columns: Coordinates): string[] =>
  columns.kind === 'geometry' ? [tidied(row[columns.at])] : [textAlong(row, columns.x), textAlong(row, columns.y)];

function geometryIn(text: string): Position | undefined {
  const parts: Position['parts'] = [];
  const keep: Visit = (xy, form) => Number.isFinite(xy[0]) && parts.push([xy, form]);
  const hex = /^(?:\\x|0x)?(0[01][\da-f]{16,})$/i.exec(text)?.[1];
  try {
    const [prefix = '', code] = /^SRID=(\d+);\s*/i.exec(text) ?? [];
    const srid = hex ? visitWkb(Buffer.from(hex, 'hex'), keep) : Number(code) || undefined;
    return (hex || visitWkt(text.slice(prefix.length), keep)) && parts.length > 0 ? { parts, srid } : undefined;
  } catch {
    return undefined;
  }
}

const point = (x: number, y: number): Position | undefined =>
  Number.isFinite(x + y) ? { parts: [[[x, y], 'points']] } : undefined;

function anglesIn(cells: string[], axes: Axis[]): Position | undefined {
  const [x, y] = cells.map(angleIn);
  const [across, up] = [x, y].map(({ value, side }, at) =>
    axes[at].isReversed && !side && value > 0 ? -value : value,
  );
  const position = point(across, up);
  if (!position || !(x.side ?? y.side)) return position;
  return Object.assign(position, { isAngle: true, isSwapped: /[NS]/.test(x.side ?? '') || /[EW]/.test(y.side ?? '') });
}

function numbersIn(cells: string[], kind: Coordinates['kind'], hasDecimalCommas: boolean): Position | undefined {
  // A number with two marks between its thousands shows what that mark means in the other.
  const mark = cells.map((cell) => GROUPED.exec(cell)?.[1]).find(Boolean);
  const texts = mark ? cells.map((cell) => cell.replaceAll(mark, '')) : cells;
  const [x, y] = texts.map((text) => numberIn(text, true));
  const mayBeDegrees = kind === 'plain' && Math.abs(x) <= 180 && Math.abs(y) <= 90;
  return mayBeDegrees ? point(x, y) : point(numberIn(texts[0], hasDecimalCommas), numberIn(texts[1], hasDecimalCommas));
}

/** Undefined for a row whose cells cannot be read as coordinates. */
export function positionOf(row: string[], columns: Coordinates, hasDecimalCommas: boolean): Position | undefined {
  const cells = coordinateCells(row, columns);
  if (columns.kind === 'geometry') return geometryIn(cells[0]);
  const asAngles = (): Position | undefined => anglesIn(cells, [columns.x, columns.y]);
  const asNumbers = (): Position | undefined => numbersIn(cells, columns.kind, hasDecimalCommas);
  if (columns.kind === 'degrees') return asAngles() ?? asNumbers();
  return asNumbers() ?? (cells.every((cell) => /[°NSEW]/.test(cell)) ? asAngles() : undefined);
}
