import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import type { Session } from '../../shared/api/messages.ts';
import { InputError, messageOf } from '../../shared/problem.ts';
import { packageFile } from '../runtime/package-root.ts';
import { runningOn } from '../runtime/threaded.ts';
import { absoluteUri } from '../storage/locations.ts';
import { apiRoutes } from './api-routes.ts';
import { Engine } from './engine.ts';
import { adviceFor } from './events.ts';
import { needsToken, sameOriginOnly } from './guard.ts';

export interface RunningServer {
  /** The app's address, with its token. */
  url: string;
  /** Cancels what can be cancelled, lets a save finish, and stops the threads. */
  close(): Promise<void>;
}

/** A bucket that does not answer holds up closing for no longer than this. */
const CLOSING_MS = 10_000;

export async function startServer({ location, port }: { location?: string; port: number }): Promise<RunningServer> {
  const token = randomBytes(24).toString('base64url');
  const engine = new Engine();
  const session: Session = {
    location: location && absoluteUri(location, process.cwd()),
    folder: process.cwd(),
    separator: path.sep,
  };
  const saving = new Set<Promise<void>>();
  const app = new Hono()
    .use(sameOriginOnly)
    .use('/api/*', needsToken(token))
    .use('/api/*', (context, next) => {
      const handled = runningOn(engine.calls.runnerFor(context.req.raw.signal), next);
      // No route with “save” in its path can be cancelled, so closing waits for it.
      if (context.req.path.includes('save')) saving.add(handled);
      return handled.finally(() => saving.delete(handled));
    })
    .route('/api', apiRoutes(engine, session))
    .get('*', serveStatic({ root: packageFile('dist', 'app') }))
    .onError((error, context) => context.json(adviceFor(error), 400));
  // Left on, the adapter would replace the global Request and Response under every other library.
  const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port, overrideGlobalObjects: false }) as Server;
  await once(server, 'listening').catch((error: unknown) => {
    throw new InputError(
      `port ${port} cannot be used (${messageOf(error)})`,
      'Choose another, or --port 0 for any free one.',
      'invalid-option',
    );
  });
  return {
    // In the fragment, the token is never sent in a request line.
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/#token=${token}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await Promise.race([Promise.allSettled([engine.close(), ...saving]), delay(CLOSING_MS, [], { ref: false })]);
    },
  };
}
