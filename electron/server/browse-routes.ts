import path from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod';
import type { FolderListing } from '../../shared/api/messages.ts';
import { itemSchema } from '../../shared/recipe/item-schema.ts';
import { sourceSchema, storeSchema, type Store } from '../../shared/recipe/source-schema.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { largestOf } from '../build/overview.ts';
import { previewNames } from '../build/preview-names.ts';
import { previewChunks } from '../sources/files/preview.ts';
import { isFile, nameOf } from '../storage/common/storage.ts';
import { absoluteUri } from '../storage/locations.ts';
import { openStorage } from '../storage/open.ts';
import { wholeCollection } from './collection-body.ts';
import { jsonBody } from './events.ts';
import { locate } from './locate.ts';

const MAX_ENTRIES = 1000;

function parentUri(uri: string): string | undefined {
  if (!isUrl(uri)) return path.dirname(uri) === uri ? undefined : path.dirname(uri);
  return /^((?:blob:\/\/[^/]+\/|(?!blob)\w+:\/\/)[^/]+.*)\/[^/]+\/?$/.exec(uri)?.[1];
}

async function browse(store: Store, signal: AbortSignal): Promise<FolderListing> {
  const storage = await openStorage({ ...store, uri: absoluteUri(store.uri, process.cwd()) });
  const entries: FolderListing['entries'] = [];
  for await (const entry of storage.list('')) {
    signal.throwIfAborted();
    const name = nameOf(entry.path);
    if (name.startsWith('.')) continue;
    if (
      entries.push({
        name,
        uri: storage.uriOf(name),
        isFolder: !isFile(entry),
        size: isFile(entry) ? entry.size : undefined,
      }) === MAX_ENTRIES
    )
      break;
  }
  entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder));
  return { uri: storage.uri, parent: parentUri(storage.uri), entries, isCutShort: entries.length === MAX_ENTRIES };
}

export const browseRoutes = new Hono()
  .post('/browse', jsonBody({ store: storeSchema }), async (context) =>
    context.json(await browse(context.req.valid('json').store, context.req.raw.signal)),
  )
  .post('/chunks', jsonBody({ source: sourceSchema, more: z.array(sourceSchema).optional() }), async (context) => {
    const { source, more = [] } = context.req.valid('json');
    return context.json(await previewChunks([source, ...more], context.req.raw.signal));
  })
  .post(
    '/names',
    jsonBody({ source: sourceSchema, item: itemSchema.optional(), siblings: z.array(wholeCollection).optional() }),
    async (context) => {
      const { source, item = {}, siblings } = context.req.valid('json');
      return context.json(await previewNames(source, item, context.req.raw.signal, siblings));
    },
  )
  .post('/largest', jsonBody({ collections: z.array(wholeCollection).min(1) }), async (context) =>
    context.json({ position: await largestOf(context.req.valid('json').collections, context.req.raw.signal) }),
  )
  .post(
    '/locate',
    jsonBody({
      name: z.string(),
      witness: z.object({ path: z.string(), size: z.number(), modified: z.number() }),
    }),
    async (context) => {
      const dropped = context.req.valid('json');
      return context.json({ location: await locate(dropped) });
    },
  );
