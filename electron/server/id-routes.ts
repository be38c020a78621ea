import { Hono } from 'hono';
import * as z from 'zod';
import { refusedIdsOf } from '../build/refused-ids.ts';
import { wholeCollection } from './collection-body.ts';
import { jsonBody } from './events.ts';

/** The page knows only a sample of a large Collection, so it asks which ids a build would refuse. */
export const idRoutes = new Hono().post(
  '/refused-ids',
  jsonBody({ collection: wholeCollection, siblings: z.array(wholeCollection).optional() }),
  async (context) => {
    const { collection, siblings } = context.req.valid('json');
    return context.json(await refusedIdsOf(collection, { siblings, signal: context.req.raw.signal }));
  },
);
