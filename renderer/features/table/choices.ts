/** Changes to the table of the Collection on screen. Each leaves its `columns` written out, so that no other is exported. */
import type { TableColumn, TableSurvey } from '../../../shared/api/table.ts';
import { isSameName, type Table } from '../../../shared/recipe/table-columns.ts';
import { ask } from '../../engine/client.ts';
import { whileShown } from '../../state/lifetime.ts';
import { announce } from '../../state/notice.ts';
import { editItems, useRecipe } from '../../state/recipe.ts';
import { collectionsOf } from '../../state/table.ts';

export type Columns = NonNullable<Table['columns']>;

/** An Item's own fields, beside which GeoParquet and STAC APIs put its properties. */
export const ITEM_FIELDS = ['id', 'type', 'geometry', 'bbox', 'links', 'assets', 'collection', 'properties'];

const nextProposal = whileShown.turns();

/** The property of each column that is exported, also where the recipe leaves that to the headings. */
export function exportedColumns({ columns }: Table, { contents }: Partial<TableSurvey> = {}): Columns {
  return (
    columns ??
    Object.fromEntries(
      (contents?.columns ?? []).flatMap(({ heading, usualProperty }) =>
        usualProperty ? [[heading, usualProperty]] : [],
      ),
    )
  );
}

export const propertyOf = (columns: Columns, { heading }: TableColumn): string | undefined =>
  Object.entries(columns).find(([name]) => isSameName(name, heading))?.[1];

/** Undefined takes the column out of the export. */
export function withProperty(columns: Columns, heading: string, property: string | undefined): Columns {
  const entries = Object.entries(columns);
  const at = entries.findIndex(([name]) => isSameName(name, heading));
  const own: [string, string][] = property === undefined ? [] : [[entries[at]?.[0] ?? heading, property]];
  return Object.fromEntries(at < 0 ? [...entries, ...own] : entries.toSpliced(at, 1, ...own));
}

/** A heading as a property's name, like client_name, that is none of those taken. */
export function ownNameFor(heading: string, taken: string[]): string {
  const plain =
    heading
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.join('_') ?? 'column';
  let name = plain;
  for (let number = 2; taken.includes(name); number++) name = `${plain}_${number}`;
  return name;
}

/** Puts a file or a sheet in the recipe, with the key that matches most Items. One that cannot be read changes nothing. */
export async function takeTable(wanted: Table): Promise<void> {
  const table = await ask('table/propose', { ...collectionsOf(useRecipe.getState()), table: wanted }, nextProposal());
  editItems({ table });
  const lost = Object.keys(wanted.columns ?? {}).filter((heading) => !Object.hasOwn(table.columns ?? {}, heading));
  if (lost.length > 0) announce(`Not in this table, so not exported: ${lost.join(', ')}`, 'warning');
}
