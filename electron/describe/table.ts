import Papa from 'papaparse';
import { InputError } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { decodeText } from '../../shared/text.ts';
import { readNamed } from '../storage/named.ts';

/** Returns what gives the fields of the first row whose key is one of the given names. */
export async function readTable({
  uri,
  key,
  columns,
}: NonNullable<ItemRecipe['table']>): Promise<(names: string[]) => Record<string, string> | undefined> {
  const { data, errors, meta } = Papa.parse<string[]>(decodeText(await readNamed({ uri })), {
    skipEmptyLines: 'greedy',
  });
  const broken = errors.find(({ type }) => type === 'Quotes');
  if (broken)
    throw new InputError(`${uri}, row ${broken.row! + 1}: a quotation mark is not closed`, 'Correct the table.');
  const [header = [], ...rows] = data.map((row) => row.map((cell) => cell.trim()));
  const indexOf = (name: string): number => {
    const index = header.findIndex((heading) => heading.toLowerCase() === name.toLowerCase());
    if (index < 0) throw new InputError(`${uri} has no column “${name}”`, `Its columns are: ${header.join(', ')}.`);
    return index;
  };
  const keyAt = key === undefined ? 0 : indexOf(key);
  const taken = columns
    ? Object.entries(columns).map(([name, property]) => [indexOf(name), property] as const)
    : [...header.entries()].filter(([at, name]) => at !== keyAt && name);
  const byKey = new Map<string, string[]>();
  for (const row of rows) {
    if (byKey.has(row[keyAt]) && String(byKey.get(row[keyAt])) !== String(row))
      throw new InputError(`${uri} has two rows for “${row[keyAt]}”`, 'Keep one.');
    byKey.set(row[keyAt], row);
  }
  // Where semicolons part the cells, commas mark decimals.
  const plain = (cell: string): string => (meta.delimiter === ';' ? cell.replace(/^(-?\d+),(\d+)$/, '$1.$2') : cell);
  return (names) => {
    const row = names.map((name) => byKey.get(name)).find(Boolean);
    return row && Object.fromEntries(taken.flatMap(([at, property]) => (row[at] ? [[property, plain(row[at])]] : [])));
  };
}
