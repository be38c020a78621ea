import path from 'node:path';
import { CHECK_THE_SOURCE, InputError, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { Manifest } from '../incremental/manifest.ts';
import type { ListSetting } from '../sources/common/listing.ts';
import { chunkLines } from '../sources/files/chunk-lines.ts';
import { Appender } from '../spill/lines.ts';
import { CHUNK_MANIFEST_FILE, CHUNKS_FOLDER, UNFINISHED_CHUNKS } from '../workspace/state-files.ts';
import { openWorkspace } from '../workspace/workspace.ts';

export interface ChunkSetting extends Pick<ListSetting, 'signal'> {
  onProblem(problem: Problem): void;
  onChunk?(uri: string): void;
}

/**
 * Lists a collection into chunk files, in PCTasks' layout. An earlier run's chunk files that no longer apply are
 * removed.
 */
export async function writeChunks(
  collection: CollectionRecipe,
  destination: Store,
  setting: ChunkSetting,
): Promise<{ files: number; chunks: number }> {
  const { storage, state, scratch, release } = await openWorkspace(destination);
  const totals = { files: 0, chunks: 0 };
  let manifest: Manifest | undefined;
  let open: { chunk: string; name: string; draft: Appender } | undefined;
  const finishChunk = async (): Promise<void> => {
    if (!open) return;
    if (totals.chunks++ === 0) await storage.write(UNFINISHED_CHUNKS, 'The chunk set is being written.\n');
    open.draft.close();
    await manifest!.write(open.name, { file: open.draft.file }, { isGenerated: true });
    setting.onChunk?.(storage.uriOf(open.name));
  };
  try {
    manifest = new Manifest(storage, path.join(state, CHUNK_MANIFEST_FILE), scratch);
    for await (const { uri, chunk, options } of chunkLines(collection.asset_storage, setting)) {
      if (open?.chunk === chunk) open.draft.add('\n');
      else {
        await finishChunk();
        const { chunk_file_name: name = 'uris-list', chunk_extension: extension = '.csv' } = options;
        open = {
          chunk,
          name: `${CHUNKS_FOLDER}${chunk}/${name}${extension.replace(/^(?=[^.])/, '.')}`,
          draft: new Appender(path.join(scratch, 'chunk')),
        };
      }
      open.draft.add(uri);
      totals.files++;
    }
    await finishChunk();
    if (totals.files === 0 && manifest.hasEarlier)
      throw new InputError(
        `${collection.asset_storage.map(({ uri }) => uri).join(', ')} lists no files, so the chunk set is left as it is`,
        CHECK_THE_SOURCE,
        'no-files-found',
      );
    await manifest.finish();
    await storage.remove(UNFINISHED_CHUNKS);
    return totals;
  } finally {
    open?.draft.abandon();
    manifest?.close();
    await release();
  }
}
