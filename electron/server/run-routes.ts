import { Hono } from 'hono';
import * as z from 'zod';
import type { Progress, ScannedDraft, SentDraft } from '../../shared/api/messages.ts';
import type { EarlyScenes } from '../../shared/api/overview.ts';
import { InputError, type Problem } from '../../shared/problem.ts';
import { recipeSchema } from '../../shared/recipe/schema.ts';
import { build } from '../build/build.ts';
import { overviewOf } from '../build/overview.ts';
import { scan } from '../build/scan.ts';
import { writeChunks } from '../output/chunk-files.ts';
import { absoluteUri, withTokenApart } from '../storage/locations.ts';
import { wholeCollection } from './collection-body.ts';
import type { Engine } from './engine.ts';
import { jsonBody, streamEvents } from './events.ts';

/** A page has no use for more; the build's failure list on disk holds every error. */
const PROBLEMS_SENT = { error: 2000, warning: 2000 };

function sendingProblems(send: (event: { problem: Problem }) => unknown): (problem: Problem) => void {
  const room = { ...PROBLEMS_SENT };
  return (problem) => void (room[problem.severity]-- > 0 && send({ problem }));
}

const asSent = (drafts: ScannedDraft[]): SentDraft[] => drafts.map(({ draft, ...rest }) => ({ scene: draft, ...rest }));

const asEarly = (drafts: ScannedDraft[]): EarlyScenes => ({ scenes: asSent(drafts), isEarly: true });

const sampling = {
  consent: z.array(z.string()).optional(),
  collection: wholeCollection,
  siblings: z.array(wholeCollection).optional(),
  sampleSize: z.int().min(1),
};

export function runRoutes(engine: Engine) {
  const { cache } = engine;
  return new Hono()
    .post('/scan', jsonBody({ ...sampling, wantsEarly: z.boolean().optional() }), (context) => {
      const { collection, sampleSize, consent, siblings, wantsEarly } = context.req.valid('json');
      return streamEvents(context, async (send, signal) => {
        const setting = {
          executor: engine.executor,
          cache,
          signal,
          sampleSize,
          looksForCollar: true,
          consent,
          siblings,
        };
        const batches = scan(collection, {
          ...setting,
          onJobs: (jobs) => engine.remember(collection, jobs),
          onEarly: wantsEarly ? (drafts) => void send(asEarly(drafts)) : undefined,
          onProblem: sendingProblems(send),
          onProgress: (progress) => void send({ progress }),
        });
        let next = await batches.next();
        for (; !next.done; next = await batches.next()) await send({ scenes: asSent(next.value) });
        await send({ end: { isSample: next.value } });
      });
    })
    .post('/overview', jsonBody(sampling), async (context) => {
      const [{ collection, ...rest }, { signal }] = [context.req.valid('json'), context.req.raw];
      return context.json(await overviewOf(collection, { ...rest, executor: engine.executor, cache, signal }));
    })
    .post('/warm', (context) => {
      engine.calls.warm('proposeForFiles');
      engine.executor.warm();
      return context.json({});
    })
    .post('/write-chunks', jsonBody({ collection: wholeCollection }), async (context) => {
      const { collection } = context.req.valid('json');
      if (!collection.chunk_storage)
        throw new InputError('there is nowhere to write the chunk files', 'Choose a folder.', 'no-destination');
      const problems: Problem[] = [];
      const setting = {
        signal: context.req.raw.signal,
        onProblem: sendingProblems(({ problem }) => problems.push(problem)),
      };
      return context.json({
        ...(await engine.write(setting.signal, () => writeChunks(collection, collection.chunk_storage!, setting))),
        problems,
      });
    })
    .post(
      '/build',
      jsonBody({
        isDryRun: z.boolean().optional(),
        prunes: z.boolean().optional(),
        consent: z.array(z.string()).optional(),
        recipe: recipeSchema,
        retriesFailed: z.boolean().optional(),
      }),
      (context) => {
        const { recipe, ...asked } = context.req.valid('json');
        if (!recipe.export?.uri)
          throw new InputError('there is nowhere to write the catalog', 'Choose a folder.', 'no-destination');
        const destination = withTokenApart({ ...recipe.export, uri: absoluteUri(recipe.export.uri, process.cwd()) });
        return streamEvents(context, async (send, signal) => {
          const setting = { ...asked, destination, executor: engine.executor, cache, signal };
          const news = {
            onProblem: sendingProblems(send),
            onProgress: (progress: Progress) => void send({ progress }),
          };
          await send({ summary: await engine.write(signal, () => build(recipe, { ...setting, ...news })) });
        });
      },
    );
}
