import { scan, useScan } from '../items/scan.ts';
import { ask, useIsConnected } from './client.ts';

const HEARTBEAT_MS = 2000;

/** Any request tells whether the engine is there. A reading that its loss cut off starts again when it is back. */
export function watchConnection(): void {
  setInterval(() => void ask('session').catch(() => undefined), HEARTBEAT_MS);
  useIsConnected.subscribe((isConnected) => isConnected && useScan.getState().status === 'failed' && void scan());
}
