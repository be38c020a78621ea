import { Hono } from 'hono';
import * as z from 'zod';
import { fileNameOf } from '../../shared/api/plain-words.ts';
import type { ValueSource } from '../../shared/api/values.ts';
import { adviceOf, type Advice } from '../../shared/problem.ts';
import { itemSchema } from '../../shared/recipe/item-schema.ts';
import { stillProposed } from '../../shared/recipe/precedence.ts';
import { collectionSchema, type CollectionRecipe } from '../../shared/recipe/schema.ts';
import { sourceSchema } from '../../shared/recipe/source-schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { compile } from '../expressions/compile.ts';
import { readExample } from '../init/init.ts';
import { recipeFromWords } from '../init/marked-names.ts';
import { propose } from '../init/propose.ts';
import { presetCollection, resolved, shippedPresets } from '../recipe/presets.ts';
import { headerTagsOf, sidecarTreeOf } from '../sources/common/job-scope.ts';
import { filesOf, rastersOf, type Job } from '../sources/common/job.ts';
import { nameOf } from '../storage/common/storage.ts';
import { absoluteUri } from '../storage/locations.ts';
import { wholeCollection } from './collection-body.ts';
import { wordSchema } from './describing-routes.ts';
import type { Engine } from './engine.ts';
import { jsonBody } from './events.ts';
import { jobForExpressions, tryProperty } from './trials.ts';

const READABLE = /\.(xml|json|geojson|txt|ya?ml|imd|met|hdr|safe)$/i;
/** Enough of a sidecar to point at. */
const SHOWN = { entries: 40, characters: 300, sidecars: 30 };

const NO_ROW: Advice = {
  code: 'no-table-row',
  setting: 'item.table',
  cause: 'the table has no row for this Item',
  fix: 'Select an Item that has one, or check the key column under Table.',
};

const shortened = (tree: unknown): unknown =>
  JSON.parse(JSON.stringify(tree ?? {}), (_, value: unknown) =>
    Array.isArray(value)
      ? value.slice(0, SHOWN.entries)
      : typeof value === 'string'
        ? value.slice(0, SHOWN.characters)
        : value,
  );

async function sourcesOf(job: Job, { footprint, item }: CollectionRecipe): Promise<ValueSource[]> {
  const [raster] = rastersOf(job);
  const sidecars = [...filesOf(job).slice(rastersOf(job).length), ...(job.skipped ?? [])].filter(({ file }) =>
    READABLE.test(file.path),
  );
  const read = (reading: Promise<unknown>): Promise<Partial<ValueSource>> =>
    reading.then(
      (tree) => ({ tree: shortened(tree) }),
      (error: unknown) => ({ error: adviceOf(error) }),
    );
  const sources: ValueSource[] = [];
  for (const sidecar of sidecars.slice(0, SHOWN.sidecars))
    sources.push({
      kind: 'file',
      key: sidecar.key,
      label: nameOf(sidecar.file.path),
      ...(await read(sidecarTreeOf(job, sidecar))),
    });
  if (item?.table)
    sources.push({
      kind: 'column',
      label: `The table, ${fileNameOf(item.table.uri)}`,
      ...(job.row ? { tree: shortened(job.row) } : { error: NO_ROW }),
    });
  const tags =
    raster &&
    headerTagsOf(job, raster, footprint).then((all) =>
      Object.fromEntries(Object.entries(all).filter(([, value]) => value !== '')),
    );
  if (tags) sources.push({ kind: 'tag', label: 'The raster’s tags', ...(await read(tags)) });
  if (job.names)
    sources.push({ kind: 'name', label: 'The parts of the name', tree: { ...job.names, asset: undefined } });
  return sources;
}

/** Working out a product's recipe, and trying parts of one. */
export function productRoutes(engine: Engine) {
  return new Hono()
    .post('/presets', (context) => context.json(shippedPresets().map(({ name, title }) => ({ name, title }))))
    .post('/preset', jsonBody({ name: z.string() }), (context) =>
      context.json(presetCollection(context.req.valid('json').name)),
    )
    .post(
      '/propose',
      jsonBody({
        source: sourceSchema,
        preset: z.string().optional(),
        like: z.custom<StacDocument | string>().optional(),
      }),
      async (context) => {
        const { source, preset, like } = context.req.valid('json');
        const setting = {
          isQuick: true,
          preset,
          like: typeof like === 'string' ? await readExample(like) : like,
          signal: context.req.raw.signal,
        };
        return context.json(await propose({ ...source, uri: absoluteUri(source.uri, process.cwd()) }, setting));
      },
    )
    .post(
      '/mark-names',
      jsonBody({ words: z.array(wordSchema), extension: z.string(), item: itemSchema.optional() }),
      (context) => {
        const { words, extension, item = {} } = context.req.valid('json');
        return context.json(recipeFromWords(words, extension, item));
      },
    )
    .post('/value-sources', jsonBody({ collection: wholeCollection, id: z.string() }), async (context) => {
      const { collection, id } = context.req.valid('json');
      const job = await jobForExpressions(engine, collection, id, context.req.raw.signal);
      return context.json(await sourcesOf(job, collection));
    })
    .post(
      '/try-expression',
      jsonBody({
        collection: collectionSchema,
        ids: z.array(z.string()).max(20),
        field: z.string(),
        expression: z.string(),
        // The recipe's other computed properties, where they change along with this one.
        computed: itemSchema.shape.computed,
      }),
      async (context) => {
        const { collection, ids, field, expression, computed = collection.item?.computed } = context.req.valid('json');
        const { signal } = context.req.raw;
        compile(expression);
        const listed = resolved(collection);
        const jobs = await Promise.all(ids.map((id) => jobForExpressions(engine, listed, id, signal)));
        const change = { computed: { ...computed, [field]: expression } };
        const item = { ...collection.item, ...change, proposed: stillProposed(collection.item ?? {}, change) };
        return context.json(await tryProperty(engine, resolved({ ...collection, item }), jobs, field, signal));
      },
    );
}
