import { ask, useIsConnected } from '../engine/client.ts';
import { session } from '../engine/session.ts';
import { scan, useScan } from './scan.ts';

const HEARTBEAT_MS = 2000;

/** Any request tells whether the engine is there. A reading that its loss cut off starts again when it is back. */
export function watchConnection(): void {
  setInterval(() => void ask('session', {}).catch(() => undefined), HEARTBEAT_MS);
  // A page that was loaded with an earlier engine's token starts afresh when the new URL is pasted over it.
  session.catch(() => addEventListener('hashchange', () => location.reload()));
  useIsConnected.subscribe((isConnected) => isConnected && useScan.getState().status === 'failed' && void scan());
}
