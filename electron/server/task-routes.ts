import fs from 'node:fs';
import { Hono } from 'hono';
import * as z from 'zod';
import type { TaskPreview } from '../../shared/api/messages.ts';
import { failure } from '../../shared/problem.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { assertConsent } from '../../shared/tasks/consent.ts';
import { collectionChooser } from '../../shared/tasks/destinations.ts';
import { parsePayload, processOf } from '../../shared/tasks/payload.ts';
import { ThreadDied } from '../runtime/pool.ts';
import { timedSearch } from '../runtime/timed-search.ts';
import { absoluteUri } from '../storage/locations.ts';
import { writeNamed } from '../storage/named.ts';
import { wholeCollection } from './collection-body.ts';
import type { Engine } from './engine.ts';
import { jsonBody } from './events.ts';
import { describeTasks, previewPayload, previewSteps } from './task-previews.ts';

const consent = z.array(z.string());

/** A task that brings down its thread is one problem of the preview, like a task that throws. */
function crashed(before: StacDocument, error: unknown): TaskPreview {
  if (!(error instanceof ThreadDied)) throw error;
  return { before, after: [before], problems: [failure(String(before.id), error)] };
}

export function taskRoutes(engine: Engine) {
  return new Hono()
    .post('/describe', jsonBody({ consent }), async (context) => {
      const modules = context.req.valid('json').consent;
      // A module that cannot be loaded is explained by the preview.
      const described = await Promise.allSettled([undefined, ...modules].map((module) => describeTasks(module)));
      return context.json(described.flatMap((each) => (each.status === 'fulfilled' ? each.value : [])));
    })
    .post(
      '/preview',
      jsonBody({
        collection: wholeCollection,
        id: z.string(),
        item: z.custom<StacDocument>().optional(),
        consent,
      }),
      async (context) => {
        const { collection, id, item, ...body } = context.req.valid('json');
        assertConsent(collection.tasks, body.consent);
        const job = await engine.jobOf(collection, id, context.req.raw.signal);
        return context.json(
          await previewSteps(job, collection, item).catch((error: unknown) => crashed(item ?? { id }, error)),
        );
      },
    )
    .post(
      '/preview-payload',
      jsonBody({
        uri: z.string(),
        payload: z.string(),
        item: z.custom<StacDocument>(),
      }),
      async (context) => {
        const { uri, item, payload } = context.req.valid('json');
        return context.json(await previewPayload(item, payload, uri).catch((error: unknown) => crashed(item, error)));
      },
    )
    .post(
      '/collections',
      jsonBody({
        payload: z.string(),
        items: z.array(z.custom<StacDocument>()),
      }),
      (context) => {
        const { payload, items } = context.req.valid('json');
        return context.json(items.map(collectionChooser(processOf(parsePayload(payload)), timedSearch)));
      },
    )
    .post(
      '/save-payload',
      jsonBody({
        file: z.string().min(1),
        payload: z.custom<object>(),
        replace: z.boolean(),
      }),
      async (context) => {
        const { file, payload, replace } = context.req.valid('json');
        const uri = absoluteUri(file, process.cwd());
        if (!replace && fs.existsSync(uri)) return context.json({ file: uri, isTaken: true });
        return context.json({ file: await writeNamed({ uri }, [serialise(payload)]) });
      },
    );
}
