import { create } from 'zustand';
import type { StreamEvent } from '../../shared/api/messages.ts';
import { InputError, type Advice, errorOf } from '../../shared/problem.ts';
import { lineReader } from './fit/utf8.ts';
import type { AnswerOf, BodyOf, BytesRoute, JsonRoute, Route, StreamRoute } from './routes.ts';

export const useIsConnected = create(() => true);

function lost(signal: AbortSignal | undefined): unknown {
  if (signal?.aborted) return signal.reason;
  useIsConnected.setState(false);
  return new InputError(
    'the engine does not answer',
    'Start Stacsmith again, and open the URL that it prints.',
    'session-lost',
  );
}

async function request(route: Route, body: unknown, signal?: AbortSignal): Promise<Response> {
  // Read each time, so that the URL of a restarted engine can be pasted over this one.
  const token = new URLSearchParams(location.hash.slice(1)).get('token') ?? '';
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
  const response = await fetch(`/api/${route}`, { method: 'POST', headers, body: JSON.stringify(body), signal }).catch(
    () => Promise.reject(lost(signal)),
  );
  useIsConnected.setState(response.status !== 401);
  if (response.ok) return response;
  throw errorOf((await response.json()) as Advice);
}

export async function ask<R extends JsonRoute>(route: R, body: BodyOf<R>, signal?: AbortSignal): Promise<AnswerOf<R>> {
  const answer = (await (await request(route, body, signal)).json()) as AnswerOf<R>;
  signal?.throwIfAborted();
  return answer;
}

export async function askForBytes<R extends BytesRoute>(
  route: R,
  body: BodyOf<R>,
  signal: AbortSignal,
): Promise<ArrayBuffer> {
  return (await request(route, body, signal)).arrayBuffer();
}

const READ_BYTES = 1 << 16;

/**
 * Returns what gives the next bytes of a body. They are read into one buffer where the browser can do that, since it
 * frees buffers of its own only in a full collection, and a large scan fills hundreds of megabytes.
 */
function readerOf(body: ReadableStream<Uint8Array>): () => Promise<Uint8Array | undefined> {
  try {
    const reader = body.getReader({ mode: 'byob' });
    let buffer = new ArrayBuffer(READ_BYTES);
    return async () => {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return undefined;
      ({ buffer } = value);
      return value;
    };
  } catch {
    const reader = body.getReader();
    return async () => (await reader.read()).value;
  }
}

/** The events of a long task, as many at a time as have arrived. Aborting cancels the task in the engine too. */
export async function* follow<R extends StreamRoute>(
  route: R,
  body: BodyOf<R>,
  signal: AbortSignal,
): AsyncGenerator<StreamEvent[]> {
  const read = readerOf((await request(route, body, signal)).body!);
  const linesIn = lineReader();
  for (;;) {
    const bytes = await read().catch(() => Promise.reject(lost(signal)));
    signal.throwIfAborted();
    if (!bytes) return;
    const events = linesIn(bytes).map((line) => JSON.parse(line) as StreamEvent);
    yield events;
    for (const event of events)
      if ('error' in event) throw new InputError(event.error.cause, event.error.fix, event.error);
  }
}
