import { Hono } from 'hono';
import * as z from 'zod';
import { remarksOfAudit, type Remark } from '../../shared/api/catalog-work.ts';
import { TILE_PIXELS } from '../../shared/api/messages.ts';
import { isRelinked, type CatalogSaving } from '../../shared/api/saving.ts';
import { traceOptionsOf } from '../../shared/footprint/options.ts';
import { adviceOf, failure, InputError, warning, type Problem } from '../../shared/problem.ts';
import { footprintSchema } from '../../shared/recipe/footprint-schema.ts';
import { storeSchema } from '../../shared/recipe/source-schema.ts';
import { isObject, type StacDocument } from '../../shared/stac/document.ts';
import { parsePayload } from '../../shared/tasks/payload.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { auditContents } from '../audit/audit.ts';
import { migrated } from '../documents/migrate.ts';
import { Reader } from '../documents/reader.ts';
import { collectionAbove, type Node } from '../documents/tree.ts';
import { contentsOf } from '../edit/contents.ts';
import { followEdits } from '../edit/follow-edits.ts';
import { imageryOf, mergeSidecar } from '../edit/from-rasters.ts';
import type { Opener } from '../publish/options.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { validate } from '../validate/validate.ts';
import type { Engine } from './engine.ts';
import { jsonBody, choicesSchema, jsonInTurns, streamEvents } from './events.ts';
import { fromFiles } from './from-files.ts';
import { entriesOf, OpenCatalogs, readCatalogAt } from './open-catalogs.ts';
import { publishingShape, streamPublishing } from './publish-routes.ts';
import { recomputeExtent } from './recompute-extent.ts';
import { saveCatalogEdits } from './save-catalog.ts';
import { tileShape } from './tiles.ts';

/** The page holds the edits until they are saved, and sends those that a request concerns, by position. */
const edited = { uri: z.string(), edits: z.record(z.string(), z.custom<StacDocument>()), reading: z.int().optional() };
const documentSchema = z.custom<StacDocument>(isObject, 'send a JSON object');
const changeSchema = z.object({
  position: z.int(),
  location: z.string().optional(),
  isAlone: z.boolean().optional(),
  id: z.unknown().optional(),
  base: documentSchema.optional(),
  document: documentSchema,
});
const ITEMS_AT_ONCE = 4;

const ACTIONS = {
  footprint: fromFiles('footprint'),
  statistics: fromFiles('statistics'),
  'merge-extended': async (node: Node) => (await mergeSidecar(node), []),
  migrate: async (node: Node) => ((node.document = migrated(node.document, collectionAbove(node)?.document)), []),
};

const positionsIn = (nodes: Node[]): Map<Node, number> => new Map(nodes.map((node, at) => [node, at]));

export function catalogRoutes(engine: Engine) {
  const catalogs = new OpenCatalogs();
  return new Hono()
    .post('/open', jsonBody({ store: storeSchema }), async (context) =>
      jsonInTurns(context, await catalogs.hold(await readCatalogAt(context.req.valid('json').store))),
    )
    .post(
      '/change',
      jsonBody({
        ...edited,
        positions: z.array(z.int()),
        action: z.enum(['extent', ...(Object.keys(ACTIONS) as (keyof typeof ACTIONS)[])]),
        options: footprintSchema,
      }),
      async (context) => {
        const { positions, action, options, ...catalog } = context.req.valid('json');
        const { nodes } = catalogs.shown(catalog);
        const change = async (position: number): Promise<[number, Node, Problem[]]> => {
          const node = { ...nodes[position], document: structuredClone(nodes[position].document) };
          const { nodes: asRead } = catalogs.held(catalog.uri).holdings;
          const run = async (): Promise<Problem[]> =>
            action === 'extent'
              ? recomputeExtent(node, asRead[position], asRead, nodes)
              : ACTIONS[action](node, options);
          return [position, node, await run().catch((error: unknown) => [failure(String(node.document.id), error)])];
        };
        return streamEvents(context, async (send, signal) => {
          for await (const [position, { document }, problems] of mapInOrder(
            positions.filter((at) => nodes[at]),
            ITEMS_AT_ONCE,
            change,
          )) {
            signal.throwIfAborted();
            for (const problem of problems) await send({ problem });
            await send({ changed: { position, document } });
          }
        });
      },
    )
    .post(
      '/tile',
      jsonBody({ uri: z.string(), position: z.int(), options: footprintSchema, ...tileShape }),
      async (context) => {
        const { uri, position, options, ...wanted } = context.req.valid('json');
        const node = catalogs.held(uri).holdings.nodes[position] as Node | undefined;
        const subject = {
          name: [catalogs.readings, uri, position, node?.document.assets],
          options: traceOptionsOf(options),
          locate: async () => node && imageryOf(node),
        };
        const rgba = await engine.tiles.draw(subject, wanted, context.req.raw.signal);
        return context.body(rgba ?? new ArrayBuffer(4 * TILE_PIXELS ** 2));
      },
    )
    .post('/validate', jsonBody({ ...edited, isOffline: z.boolean() }), async (context) => {
      const { isOffline, ...catalog } = context.req.valid('json');
      const { nodes } = catalogs.shown(catalog);
      const positions = positionsIn(nodes);
      const [problems, unchecked] = [[] as Remark[], new Map<string, string>()];
      for await (const verdict of validate(nodes, {
        isOffline,
        checksLinks: true,
        checksAssets: true,
        wasFollowed: true,
      })) {
        for (const finding of verdict.findings)
          problems.push({
            ...asProblem(String(verdict.node.document.id), finding),
            position: positions.get(verdict.node),
          });
        for (const [schema, reason] of Object.entries(verdict.unchecked)) unchecked.set(schema, reason);
      }
      return context.json<Remark[]>([
        ...problems,
        ...[...unchecked].map(([schema, reason]) =>
          warning(schema, { code: 'unchecked', cause: `not checked: ${reason}`, fix: 'Check online to fetch it.' }),
        ),
      ]);
    })
    .post('/audit', jsonBody(edited), (context) => {
      const { nodes, unread } = catalogs.shown(context.req.valid('json'));
      const positions = positionsIn(nodes);
      return streamEvents(context, async (send, signal) => {
        const audited = await auditContents(
          contentsOf(nodes),
          {
            signal,
            onProgress: (progress) => void send({ progress: { ...progress, cached: 0, chunks: [], chunksDone: 0 } }),
            onDocument(node, findings, unchecked) {
              const remarks = remarksOfAudit(positions.get(node)!, findings, unchecked);
              if (remarks.length > 0) void send({ remarks });
            },
          },
          false,
          () => unread.length === 0,
        );
        await send({ audited });
      });
    })
    .post('/publish', jsonBody({ ...edited, ...publishingShape }), (context) => {
      const { uri, edits, reading, ...options } = context.req.valid('json');
      const { nodes, unread } = catalogs.shown({ uri, edits, reading });
      // The API gets what a save would write: extents grow, and Items follow their Collection's new id.
      followEdits(nodes);
      const opener: Opener = async (onProblem) => {
        unread.forEach(onProblem);
        return { reader: new Reader(catalogs.held(uri).store), contents: contentsOf(nodes) };
      };
      return streamPublishing(context, opener, options);
    })
    .post(
      '/save-changes',
      jsonBody({
        uri: z.string(),
        changes: z.array(changeSchema),
        payload: z.object({ base: z.string().optional(), edited: z.string() }).optional(),
        choices: choicesSchema,
        leftOut: z.array(z.int()).optional(),
      }),
      async (context) => {
        const { uri, ...edit } = context.req.valid('json');
        const store = catalogs.storeOf(uri);
        const before = await readCatalogAt(store).catch((error: unknown) => {
          throw new InputError(
            `${adviceOf(error).cause}, so nothing is saved`,
            'Put the file back or correct it, and save again. Your edits are kept until then, even if you close the app.',
            'save-conflict',
          );
        });
        const outcome = await saveCatalogEdits(before.holdings, before.problems, edit);
        if (outcome.conflicts ?? outcome.lost) return context.json<CatalogSaving>(outcome);
        const hasNewLinks = edit.changes.some(({ base = {}, document }) => isRelinked(base, document));
        const now = hasNewLinks ? await readCatalogAt(store) : before;
        return jsonInTurns<CatalogSaving>(context, { ...outcome, saved: await catalogs.hold({ ...now, uri }) });
      },
    )
    .post('/save', jsonBody({ ...edited, payload: z.string().optional() }), async (context) => {
      const { uri, edits, payload } = context.req.valid('json');
      const { holdings } = catalogs.held(uri);
      if (payload) holdings.payload = parsePayload(payload);
      const before = holdings.nodes.map(({ document }) => document);
      holdings.nodes.forEach((node, i) => (node.document = edits[i] ?? { ...node.document }));
      await holdings.save().catch((error: unknown) => {
        holdings.nodes.forEach((node, i) => (node.document = before[i]));
        throw error;
      });
      return jsonInTurns(context, await entriesOf(holdings));
    });
}
