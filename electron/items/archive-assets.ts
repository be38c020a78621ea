import type { DraftFile } from '../../shared/items/item-draft.ts';
import { archiveTypeOf } from '../../shared/stac/archives.ts';
import { freeId } from '../../shared/stac/free-id.ts';
import { filesOf, type Job } from '../sources/common/job.ts';
import { openStorage } from '../storage/open.ts';

/**
 * The archives that an Item's files lie in, by which those can be downloaded. The first has the key `archive`, and any
 * other is named after the first asset in it.
 */
export async function archivesOf(job: Job): Promise<DraftFile[]> {
  const archives = new Map<string, DraftFile>();
  const taken = filesOf(job).map(({ key }) => key);
  for (const { key: member, store, file } of filesOf(job)) {
    if (!file.archive) continue;
    const { path, size } = file.archive;
    const href = (await openStorage(store ?? job.store)).hrefOf(path);
    if (archives.has(href)) continue;
    const key = freeId(archives.size === 0 ? 'archive' : `archive-${member}`, taken);
    taken.push(key);
    archives.set(href, { key, href, path, size, fields: { type: archiveTypeOf(path), roles: ['archive'] } });
  }
  return [...archives.values()];
}
