import { Hono } from 'hono';
import * as z from 'zod';
import { WORD_USES } from '../../shared/api/messages.ts';
import { collectionSchema } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { followItems, jobsWithIds } from '../build/follow-items.ts';
import { readExample } from '../init/init.ts';
import { markPaths } from '../init/mark-paths.ts';
import { redescribe } from '../init/redescribe.ts';
import { jsonBody } from './events.ts';

export const wordSchema = z.object({
  text: z.string(),
  mark: z.string(),
  use: z.enum(WORD_USES),
  part: z.string().optional(),
});

const inRecipeShape = { collection: collectionSchema, siblings: z.array(collectionSchema) };

/** Changing how a Collection's files become Items, with all that its user supplied kept. */
export const describingRoutes = new Hono()
  .post(
    '/redescribe',
    jsonBody({
      ...inRecipeShape,
      earlier: z.array(collectionSchema),
      choice: z.object({
        preset: z.string().optional(),
        like: z.custom<StacDocument | string>().optional(),
        proposed: z.string().optional(),
        isSingle: z.boolean().optional(),
      }),
    }),
    async (context) => {
      const { choice, earlier, ...recipe } = context.req.valid('json');
      const like = typeof choice.like === 'string' ? await readExample(choice.like) : choice.like;
      return context.json(await redescribe(recipe, { ...choice, like }, earlier, context.req.raw.signal));
    },
  )
  .post(
    '/mark-paths',
    jsonBody({ ...inRecipeShape, words: z.array(wordSchema), extension: z.string() }),
    async (context) => {
      const { words, extension, ...recipe } = context.req.valid('json');
      return context.json(await markPaths(recipe, words, extension, context.req.raw.signal));
    },
  )
  .post(
    '/follow-items',
    jsonBody({ before: z.object(inRecipeShape), after: z.object(inRecipeShape) }),
    async (context) => {
      const { before, after } = context.req.valid('json');
      return context.json(await followItems(before, after, context.req.raw.signal));
    },
  )
  .post('/unknown-ids', jsonBody({ ...inRecipeShape, ids: z.array(z.string()) }), async (context) => {
    const { ids, ...recipe } = context.req.valid('json');
    const jobs = await jobsWithIds(recipe, ids, context.req.raw.signal);
    return context.json(ids.filter((id) => !jobs.has(id)));
  });
