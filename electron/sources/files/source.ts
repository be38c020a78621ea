import type { JobSource } from '../common/job-source.ts';
import { acceptsFor } from './accepts.ts';
import { listExistingChunks } from './existing-chunks.ts';
import { jobsOf } from './jobs.ts';
import { listCollection } from './list-collection.ts';

/** The files in folders and buckets, or those that a chunk set names. */
export const files: JobSource = {
  jobs({ asset_storage: sources, chunk_storage: set, item }, setting, most) {
    const ofRasters = { ...setting, accepts: acceptsFor(item) };
    const found = set?.use_existing ? listExistingChunks(set, sources, ofRasters) : listCollection(sources, ofRasters);
    return jobsOf(found, item ?? {}, setting, most);
  },
};
