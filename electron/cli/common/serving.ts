import { startServer } from '../../server/server.ts';

/** Starts the app's server and gives its URL. Ctrl+C closes the server first, and a second Ctrl+C does not wait. */
export async function serveUntilStopped(location: string | undefined, port: number): Promise<string> {
  const server = await startServer({ location, port });
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.once(signal, () => void server.close().finally(() => process.kill(process.pid, signal)));
  return server.url;
}
