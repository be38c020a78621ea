import type { ChunksPreview } from '../../../shared/api/messages.ts';
import type { Source } from '../../../shared/recipe/source-schema.ts';
import type { ListSetting } from '../common/listing.ts';
import { listCollection } from './list-collection.ts';

const SHOWN = { chunks: 40, examples: 5 };
/** A preview answers while the user types, so it counts only what can be listed in about this long. */
const PATIENCE_MS = 3000;

/** How the start of a source falls into splits and chunks. No file is opened. */
export async function previewChunks(
  source: Source,
  { accepts, signal }: Pick<ListSetting, 'accepts' | 'signal'>,
): Promise<ChunksPreview> {
  const preview: ChunksPreview = { files: 0, splits: 0, chunks: 0, isCutShort: false, first: [] };
  const patience = AbortSignal.timeout(PATIENCE_MS);
  const setting = {
    accepts,
    signal: AbortSignal.any([patience, ...(signal ? [signal] : [])]),
    onProblem: () => undefined,
  };
  let last = '';
  try {
    for await (const { chunk, file, split } of listCollection([source], setting)) {
      if (chunk !== last) {
        const number = Number(chunk.slice(chunk.lastIndexOf('/') + 1));
        if (number === 0) preview.splits++;
        if (preview.chunks++ < SHOWN.chunks)
          preview.first.push({ name: `${split || './'} chunk ${number}`, files: 0, examples: [] });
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
