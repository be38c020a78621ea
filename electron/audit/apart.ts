import { attached, detached, type Detached } from '../documents/detached.ts';
import type { Node } from '../documents/tree.ts';
import { ThreadDied } from '../runtime/pool.ts';
import { threaded } from '../runtime/threaded.ts';
import { auditAssets, type DocumentAudit } from './item.ts';

export const auditDetached = threaded('auditDetached', (document: Detached) => auditAssets(attached(document)));

/** `auditAssets`, on a thread where the app asks. A file that brings down the thread leaves one document unchecked. */
export function auditApart(node: Node): Promise<DocumentAudit> {
  return auditDetached(detached(node)).catch((error: unknown) => {
    if (!(error instanceof ThreadDied)) throw error;
    return { faults: [], unchecked: [{ reason: `its files could not be read (${error.message})` }] };
  });
}
