import { failure, InputError } from '../../../shared/problem.ts';
import type { Source } from '../../../shared/recipe/source-schema.ts';
import type { ListSetting } from '../common/listing.ts';
import { listCollection, type Found } from './list-collection.ts';

/**
 * The lines of a Collection's chunk files, for writing them and for previewing them. As in PCTasks, these are all the
 * files that pass the chunk options, whether or not they would make an Item.
 */
export async function* chunkLines(
  sources: Source[],
  { signal, onProblem }: Pick<ListSetting, 'signal' | 'onProblem'>,
): AsyncGenerator<Found> {
  for await (const found of listCollection(sources, { signal, onProblem })) {
    if (!/[\r\n]/.test(found.uri)) yield found;
    else
      onProblem(
        failure(
          JSON.stringify(found.uri),
          new InputError('a chunk file cannot hold a name with a line break', 'Rename the file.', 'invalid-chunk-set'),
        ),
      );
  }
}
