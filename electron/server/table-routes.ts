import { Hono } from 'hono';
import * as z from 'zod';
import type { TableSurvey } from '../../shared/api/table.ts';
import { itemSchema } from '../../shared/recipe/item-schema.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { columnsIn, type Table } from '../../shared/recipe/table-columns.ts';
import { storedFileOf } from '../../shared/stac/archives.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import type { Seeker } from '../sources/table/survey.ts';
import { versionAt } from '../storage/local/local.ts';
import { absoluteUri } from '../storage/locations.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import { wholeCollection } from './collection-body.ts';
import { jsonBody } from './events.ts';

const question = {
  collection: wholeCollection,
  siblings: z.array(wholeCollection).optional(),
  table: itemSchema.shape.table.unwrap(),
};

interface Question {
  collection: CollectionRecipe;
  siblings?: CollectionRecipe[];
  table: Table;
}

/** Listing stops here, so that a bucket of millions answers in seconds. */
const MOST_ITEMS = { local: 100_000, remote: 4000 };

/** The Items as a build lists them, each with the names that it would look up in the table. */
async function seekersOf(
  { collection, siblings, table }: Question,
  signal: AbortSignal,
): Promise<{ seekers: Seeker[]; isSample: boolean }> {
  const most = MOST_ITEMS[collection.asset_storage.some(({ uri }) => isUrl(uri)) ? 'remote' : 'local'];
  const seekers: Seeker[] = [];
  let names: string[] = [];
  const setting = {
    signal,
    siblings,
    onProblem: () => undefined,
    onRowSought: (sought: string[]) => void (names = sought),
  };
  for await (const { id } of jobsOfCollection(
    { ...collection, item: { ...collection.item, table } },
    setting,
    most + 1,
  )) {
    if (seekers.length === most) return { seekers, isSample: true };
    seekers.push({ id, names });
  }
  return { seekers, isSample: false };
}

/** Text that changes when the file does. It is empty while the file is missing or out of reach. */
async function versionOf(uri: string): Promise<string> {
  try {
    if (!isUrl(uri)) return versionAt(storedFileOf(uri)) ?? '';
    const { store, name } = parentOf({ uri });
    const file = await (await openStorage(store)).stat(name);
    return file ? `${file.size} ${file.version ?? file.modified}` : '';
  } catch {
    // Whoever reads the table reports the cause.
    return '';
  }
}

/** Joining a table to a Collection's Items. */
export const tableRoutes = new Hono()
  .post('/survey', jsonBody(question), async (context) => {
    const asked = context.req.valid('json');
    const { seekers, isSample } = await seekersOf(asked, context.req.raw.signal);
    const { surveyTable } = await import('../sources/table/survey.ts');
    const survey: TableSurvey = {
      items: seekers.length,
      isSample,
      exampleKeys: [...new Set(seekers[0]?.names)],
      ...(await surveyTable(asked.table, seekers, columnsIn(asked.collection.item?.geometry ?? ''))),
    };
    return context.json(survey);
  })
  .post('/propose', jsonBody(question), async (context) => {
    const asked = context.req.valid('json');
    const { seekers } = await seekersOf(asked, context.req.raw.signal);
    const { proposeTable } = await import('../sources/table/survey.ts');
    return context.json(
      await proposeTable({ ...asked.table, uri: absoluteUri(asked.table.uri, process.cwd()) }, seekers),
    );
  })
  .post('/version', jsonBody({ uri: z.string() }), async (context) =>
    context.json({ version: await versionOf(context.req.valid('json').uri) }),
  );
