import type { JobSource } from '../common/job-source.ts';

/**
 * The files in folders and buckets, or the files that a chunk set names. Threads list no files, and so do not load the
 * listing code.
 */
export const files: JobSource = {
  async *jobs({ asset_storage: sources, chunk_storage: set, item }, setting, most) {
    const ofRasters = { ...setting, ...(await import('./accepts.ts')).intakeOf(item, setting.siblings) };
    const found = set?.use_existing
      ? (await import('./existing-chunks.ts')).listExistingChunks(set, sources, ofRasters)
      : (await import('./list-collection.ts')).listCollection(sources, ofRasters);
    yield* (await import('./jobs.ts')).jobsOf(found, item ?? {}, setting, most);
  },
};
