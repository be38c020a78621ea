import path from 'node:path';
import { failure, warning, type Problem, type Advice } from '../../shared/problem.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import type { Cache } from '../incremental/cache.ts';
import { valueKey } from '../incremental/keys.ts';
import { ForeignFile } from '../incremental/manifest-errors.ts';
import type { Manifest, ManifestEntry } from '../incremental/manifest.ts';
import { threaded } from '../runtime/threaded.ts';
import { textsOf } from '../spill/lines.ts';
import { hashOf } from '../storage/common/content-hash.ts';
import { openLocalFile } from '../storage/local/local.ts';

const EDITED: Advice = {
  code: 'edited-file',
  cause: 'it has been edited by hand, and is kept as it is',
  fix: 'Move it out of the catalog to have it made again.',
};

/** `rows` is a file of ndjson. */
export const encodeGeoparquet = threaded(
  'encodeGeoparquet',
  async (file: string, rows: string, collections: Record<string, StacDocument>) =>
    (await import('./geoparquet/write-geoparquet.ts')).writeGeoparquet(file, () => textsOf(rows), collections),
);

/** Writes a catalog's ndjson and GeoParquet files. */
export class Tables {
  hasChanged = false;

  constructor(
    private readonly manifest: Manifest,
    private readonly setting: { cache: Cache; scratch: string; onProblem(problem: Problem): void },
  ) {}

  /** A table that somebody has edited is left, and the rest of the catalog is still finished. */
  async write(file: string, source: string | { file: string }, entries?: ManifestEntry[]): Promise<void> {
    try {
      if (await this.manifest.write(file, source, { entries, isGenerated: true })) this.hasChanged = true;
    } catch (error) {
      if (!(error instanceof ForeignFile && error.wasOurs)) throw error;
      this.setting.onProblem(error.isUpToDate ? warning(error.uri, EDITED) : failure(error.uri, error));
    }
  }

  /** `rows` is a file of ndjson. The rows are not encoded again for a table that has them already. */
  async writeGeoparquet(file: string, rows: string, collections: Record<string, StacDocument>): Promise<void> {
    const { cache, scratch } = this.setting;
    const key = valueKey(file, await hashOf(openLocalFile(rows)), collections);
    const earlier = cache.valueOf<ManifestEntry[]>(key);
    let entries = earlier && (await this.manifest.confirm(earlier));
    if (entries) this.manifest.adopt(entries);
    else {
      const draft = path.join(scratch, 'items.parquet');
      await encodeGeoparquet(draft, rows, collections);
      await this.write(file, { file: draft }, (entries = []));
    }
    if (entries === earlier) cache.keep(key);
    else if (entries.length > 0) cache.setValue(key, entries);
  }
}
