import type { Context, Env, MiddlewareHandler, TypedResponse } from 'hono';
import { stream } from 'hono/streaming';
import * as z from 'zod';
import type { StreamEvent } from '../../shared/api/messages.ts';
import { adviceOf, CHECK_THE_SOURCE, InputError, WouldRemove, type Advice } from '../../shared/problem.ts';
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
