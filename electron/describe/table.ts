import Papa from 'papaparse';
import { InputError } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { decodeText, plainNumber } from '../../shared/text.ts';
import { readNamed } from '../storage/named.ts';

const DELIMITERS = [';', '\t', ',', '|'];
const ROWS_TO_GUESS_BY = 50;
/** STAC's own properties are in lower case, however a heading spells them. */
const STAC_NAME =
  /^((start_|end_)?datetime|title|description|keywords|license|platform|instruments|constellation|mission|gsd|created|updated|(eo|view|sat|sar|sci|processing):\w+)$/i;

const KEY_NAME = /^((item|scene)[ _]?)?id$|^file([ _]?name)?$|^scene$/i;

const cellsOf = (text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> =>
  Papa.parse<string[]>(text, { delimiter, preview, skipEmptyLines: 'greedy' });
const filledIn = (row: string[]): number => row.filter((cell) => cell.trim()).length;

/** The one that parts the most rows into the same number of cells, which a title above them does not upset. */
function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const widths = cellsOf(text, delimiter, ROWS_TO_GUESS_BY)
      .data.map((row) => row.length)
      .filter((width) => width > 1);
    return Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length));
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Returns what gives the fields of the first row whose key is one of the given names, in any letter case. */
export async function readTable({
  uri,
  key,
  columns,
}: NonNullable<ItemRecipe['table']>): Promise<(names: string[]) => Record<string, string> | undefined> {
  const text = decodeText(await readNamed({ uri }), uri).replace(/^"?sep=.*\n/, '');
  const delimiter = delimiterOf(text);
  const { data, errors } = cellsOf(text, delimiter);
  const broken = errors.find(({ type }) => type === 'Quotes');
  if (broken)
    throw new InputError(`${uri}, row ${broken.row! + 1}: a quotation mark is not closed`, 'Correct the table.');
  const all = data.map((row) => row.map((cell) => cell.trim()));
  const widest = Math.max(...all.slice(0, ROWS_TO_GUESS_BY).map(filledIn));
  const names = (row: string[], name: string): boolean => row.some((cell) => cell.toLowerCase() === name.toLowerCase());
  const byKeyColumn = key === undefined ? -1 : all.findIndex((row) => names(row, key) && filledIn(row) > 1);
  const start =
    byKeyColumn >= 0
      ? byKeyColumn
      : all.findIndex((row) => filledIn(row) > Math.max(1, widest - 2, widest / 2) || filledIn(row) === widest);
  const [header = [], ...rows] = all.slice(start);
  if (filledIn(header) < 2 || rows.length === 0)
    throw new InputError(
      `${uri} is empty, or is not a table`,
      'It needs a row of headings, a key column and one more.',
    );
  const indexOf = (name: string): number => {
    const index = header.findIndex((heading) => names([heading], name));
    if (index < 0) throw new InputError(`${uri} has no column “${name}”`, `Its columns are: ${header.join(', ')}.`);
    return index;
  };
  const keyName = key ?? header.find((heading) => KEY_NAME.test(heading));
  const keyAt = keyName === undefined ? header.findIndex((heading, at) => heading || rows[0][at]) : indexOf(keyName);
  const taken = columns
    ? Object.entries(columns).map(([name, property]) => [indexOf(name), property] as const)
    : [...header.entries()]
        .filter(([at, name]) => at !== keyAt && name)
        .map(([at, name]) => [at, STAC_NAME.test(name) ? name.toLowerCase() : name] as const);
  const [exact, anyCase] = [new Map<string, string[]>(), new Map<string, string[] | undefined>()];
  for (const row of rows.filter((each) => each[keyAt])) {
    const name = row[keyAt].normalize('NFC').replaceAll('\\', '/');
    if (filledIn(row.slice(header.length)) > 0)
      throw new InputError(
        `${uri} has more cells than headings in the row for “${name}”`,
        `Put quotation marks round a value that holds “${delimiter}”.`,
      );
    if (exact.has(name) && String(exact.get(name)) !== String(row))
      throw new InputError(`${uri} has two rows for “${name}”`, 'Keep one.');
    // Keys that differ only in case must each be matched exactly.
    if (!exact.has(name)) anyCase.set(name.toLowerCase(), anyCase.has(name.toLowerCase()) ? undefined : row);
    exact.set(name, row);
  }
  return (wanted) => {
    const plain = wanted.map((name) => name.normalize('NFC'));
    const row = [...plain.map((name) => exact.get(name)), ...plain.map((name) => anyCase.get(name.toLowerCase()))].find(
      Boolean,
    );
    // Where semicolons part the cells, commas mark decimals.
    return (
      row &&
      Object.fromEntries(
        taken.flatMap(([at, property]) =>
          row[at] ? [[property, delimiter === ';' ? plainNumber(row[at], true) : row[at]]] : [],
        ),
      )
    );
  };
}
