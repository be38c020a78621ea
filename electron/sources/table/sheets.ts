/** A table's file as sheets of cells, whichever way it was saved. */
import { InputError, named } from '../../../shared/problem.ts';
import { isSameName } from '../../../shared/recipe/table-columns.ts';
import { decodeText } from '../../../shared/text.ts';
import { cellsOf, delimiterOf, filledIn } from '../../formats/table/delimited.ts';
import { readNamed } from '../../storage/named.ts';

export interface Sheet {
  /** The file's location. */
  uri: string;
  /** A workbook's sheet has a name, and a text file has a delimiter. */
  name?: string;
  delimiter?: string;
  /** The rows as a spreadsheet numbers them, empty ones too. */
  cells: string[][];
}

/** The first bytes, in hex, of a ZIP file such as .xlsx, and of an old Office file such as .xls. */
const [ZIP, OLD_OFFICE] = ['504b0304', 'd0cf11e0'];

export const tableFault = (cause: string, fix: string): InputError =>
  new InputError(cause, fix, { code: 'invalid-table', setting: 'item.table' });

async function sheetsIn(bytes: Uint8Array, uri: string): Promise<Sheet[]> {
  const start = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (start === ZIP)
    return (await (await import('../../formats/table/workbook.ts')).readSheets(bytes, uri)).map((sheet) => ({
      uri,
      ...sheet,
    }));
  if (start === OLD_OFFICE)
    throw tableFault(`${uri} is an .xls workbook, or has a password`, 'Save it as .xlsx or CSV, with no password.');
  const text = decodeText(bytes, uri).replace(/^"?sep=.*\n/, '');
  const delimiter = delimiterOf(text);
  const { data, errors } = cellsOf(text, delimiter);
  const broken = errors.find(({ type }) => type === 'Quotes');
  if (broken) throw tableFault(`${uri}, row ${broken.row! + 1}: a quotation mark is not closed`, 'Correct the table.');
  return [{ uri, delimiter, cells: data }];
}

/** Whatever keeps the file from being read is a fault of the recipe's table, and not of its source. */
export async function sheetsOf(uri: string): Promise<Sheet[]> {
  try {
    return await sheetsIn(await readNamed({ uri }), uri);
  } catch (thrown) {
    const error = named(uri, thrown);
    throw error instanceof InputError
      ? new InputError(error.message, error.fix, { ...error.details, setting: 'item.table' })
      : error;
  }
}

/** The sheet of this name, or without a name the first that holds a table. A text file is its own only sheet. */
export function sheetNamed(sheets: Sheet[], uri: string, wanted: string | undefined): Sheet {
  if (sheets[0]?.delimiter) return sheets[0];
  if (!wanted)
    return sheets.find(({ cells }) => cells.filter((row) => filledIn(row) > 1).length > 1) ?? { uri, cells: [] };
  const chosen = sheets.find(({ name }) => isSameName(name!, wanted));
  if (chosen) return chosen;
  throw tableFault(`${uri} has no sheet “${wanted}”`, `Its sheets are: ${sheets.map(({ name }) => name).join(', ')}.`);
}
