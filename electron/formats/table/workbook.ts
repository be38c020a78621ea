import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { assertNoEntities, assertSize, LIMITS } from '../../../shared/limits.ts';
import { InputError, messageOf } from '../../../shared/problem.ts';
import { toRfc3339 } from '../../../shared/stac/dates.ts';

/** Only the XML of a workbook, with failed formulas as text, since the reader would give those as empty cells. */
function repacked(bytes: Uint8Array, uri: string): Uint8Array {
  let unpacked = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      assertSize(`${uri}, once unpacked,`, (unpacked += originalSize), LIMITS.documentBytes);
      return true;
    },
  });
  for (const [name, part] of Object.entries(parts)) {
    const xml = Buffer.from(part).toString('latin1');
    assertNoEntities(uri, xml);
    parts[name] = Buffer.from(xml.replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']/g, '$1"str"'), 'latin1');
  }
  return zipSync(parts, { level: 0 });
}

function textOf(cell: unknown): string {
  // Excel shows 15 digits, and what lies beyond them is left over from binary arithmetic.
  if (typeof cell === 'number') return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
  if (!(cell instanceof Date)) return String(cell ?? '');
  // A time is a fraction of a day, which misses a whole second by up to a millisecond. Midnight is a date with no time.
  const second = Math.round(cell.getTime() / 1000) * 1000;
  return toRfc3339(Math.abs(second - cell.getTime()) <= 1 ? second : cell.getTime()).replace('T00:00:00Z', '');
}

/** The sheets of an .xlsx file in their order, each with its cells as text from its first row on. */
export async function readSheets(bytes: Uint8Array, uri: string): Promise<{ name: string; cells: string[][] }[]> {
  try {
    const sheets: { sheet: string; data: unknown[][] }[] = await readWorkbook(
      new Uint8Array(repacked(bytes, uri)).buffer,
    );
    return sheets.map(({ sheet, data }) => ({ name: sheet, cells: data.map((row) => row.map(textOf)) }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${uri} is not a workbook that can be read (${messageOf(error)})`,
      'Save it again as .xlsx or CSV.',
      'invalid-table',
    );
  }
}
