import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Context, Env, MiddlewareHandler, TypedResponse } from 'hono';
import { stream } from 'hono/streaming';
import type { JSONParsed } from 'hono/utils/types';
import * as z from 'zod';
import type { StreamEvent } from '../../shared/api/messages.ts';
import { adviceOf, CHECK_THE_SOURCE, InputError, WouldRemove, type Advice } from '../../shared/problem.ts';
import { isObject } from '../../shared/stac/document.ts';
import { checkPlainly } from '../../shared/values/plain-issue.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { explained } from '../storage/local/file-errors.ts';

export const choicesSchema = z.record(z.string(), z.enum(['mine', 'theirs'])).optional();

export function adviceFor(error: unknown): Advice & { canPrune?: boolean } {
  const advice = adviceOf(explained(error));
  const cause = withoutSecrets(advice.cause);
  if (error instanceof WouldRemove) return { ...advice, cause, fix: CHECK_THE_SOURCE, canPrune: true };
  return { ...advice, cause };
}

type JsonInput<Schema extends z.ZodType> = { in: { json: z.input<Schema> }; out: { json: z.output<Schema> } };

/** Checks a request's body for `context.req.valid('json')`, and gives the app's calls of the route their type. */
export function jsonBody<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): MiddlewareHandler<Env, string, JsonInput<z.ZodObject<Shape>>> {
  const schema = z.object(shape);
  return async (context, next) => {
    const { data, issues } = checkPlainly(schema, await context.req.json());
    if (issues) {
      const [{ path, message }] = issues;
      throw new InputError(
        `${String(path.findLast((part) => typeof part === 'string'))}: ${message}`,
        'Correct that setting.',
        'invalid-request',
      );
    }
    context.req.addValidatedData('json', data);
    await next();
  };
}

/** Work on this many documents takes a few milliseconds, after which the event loop gets a turn. */
export const ENTRIES_A_TURN = 500;

/** A value's JSON in pieces, with each long list in slices. A list's entries are never split. */
function* piecesOf(value: unknown): Generator<string> {
  if (Array.isArray(value) && value.length > ENTRIES_A_TURN) {
    for (let at = 0; at < value.length; at += ENTRIES_A_TURN)
      yield (at === 0 ? '[' : ',') + JSON.stringify(value.slice(at, at + ENTRIES_A_TURN)).slice(1, -1);
    yield ']';
  } else if (isObject(value)) {
    yield '{';
    for (const [at, [key, each]] of Object.entries(value)
      .filter(([, held]) => held !== undefined)
      .entries()) {
      yield `${at === 0 ? '' : ','}${JSON.stringify(key)}:`;
      yield* piecesOf(each);
    }
    yield '}';
  } else yield JSON.stringify(value);
}

type JsonAnswer<T> = Response & TypedResponse<JSONParsed<T>, 200, 'json'>;

/** Answers as `context.json` does, without holding the event loop while a whole catalog is written. */
export function jsonInTurns<T>(context: Context, value: T): JsonAnswer<T> {
  context.header('Content-Type', 'application/json');
  return stream(context, async (output) => {
    for (const piece of piecesOf(value)) {
      if (output.aborted) return;
      await output.write(piece);
      await nextTurn();
    }
  }) as JsonAnswer<T>;
}

type EventStream = Response & TypedResponse<StreamEvent, 200, 'ndjson'>;

/** Answers with a line of JSON for each event. Closing the connection cancels the work. */
export function streamEvents(
  context: Context,
  work: (send: (event: StreamEvent) => Promise<unknown>, signal: AbortSignal) => Promise<void>,
): EventStream {
  context.header('Content-Type', 'application/x-ndjson');
  return stream(context, async (output) => {
    const cancel = new AbortController();
    output.onAbort(() => cancel.abort());
    const send = (event: StreamEvent): Promise<unknown> => output.writeln(JSON.stringify(event));
    await work(send, cancel.signal).catch(
      (error: unknown) => cancel.signal.aborted || send({ error: adviceFor(error) }),
    );
  }) as EventStream;
}
