import type { ChunksPreview } from '../../../shared/api/messages.ts';
import type { Source } from '../../../shared/recipe/source-schema.ts';
import { nameOf } from '../../storage/common/storage.ts';
import { chunkLines } from './chunk-lines.ts';

const SHOWN = { chunks: 40, examples: 5 };
/** A preview answers while the user types, so it counts only what can be listed in about this long. */
const PATIENCE_MS = 3000;

/** The start of the chunk files that would be written for a Collection's sources. No file is opened. */
export async function previewChunks(sources: Source[], signal?: AbortSignal): Promise<ChunksPreview> {
  const preview: ChunksPreview = { files: 0, splits: 0, chunks: 0, isCutShort: false, first: [] };
  const patience = AbortSignal.timeout(PATIENCE_MS);
  const setting = { signal: AbortSignal.any([patience, ...(signal ? [signal] : [])]), onProblem: () => undefined };
  const splits = new Set<string>();
  let last = '';
  try {
    for await (const { chunk, file, split, store } of chunkLines(sources, setting)) {
      if (chunk !== last) {
        const slash = chunk.lastIndexOf('/');
        const folder = sources.length > 1 ? `${nameOf(store.uri.replaceAll('\\', '/'))}/${split}` : split || './';
        preview.splits = splits.add(chunk.slice(0, slash)).size;
        if (preview.chunks++ < SHOWN.chunks)
          preview.first.push({ name: `${folder} chunk ${chunk.slice(slash + 1)}`, files: 0, examples: [] });
        last = chunk;
      }
      preview.files++;
      const shown = preview.first[preview.chunks - 1];
      if (shown && shown.files++ < SHOWN.examples) shown.examples.push(file.path.slice(split.length));
    }
  } catch (error) {
    if (error !== patience.reason) throw error;
    preview.isCutShort = true;
  }
  return preview;
}
