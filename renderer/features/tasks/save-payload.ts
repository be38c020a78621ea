import { fileNameOf } from '../../../shared/api/plain-words.ts';
import { isModule } from '../../../shared/tasks/process.ts';
import { ask } from '../../engine/client.ts';
import { desktop } from '../../engine/desktop.ts';
import { makeItems } from '../../state/fits.ts';
import { mayReplaceFile } from '../../state/confirm.ts';
import { announce } from '../../state/notice.ts';
import { pickLocation } from '../../state/pick.ts';
import { collectionOf, useRecipe } from '../../state/recipe.ts';
import { mayGoOn } from '../../state/refused-text.ts';

/** Writes the Items on screen, with the collection's built-in tasks, as input for `task run`. */
export async function saveAsPayload(): Promise<void> {
  if (!(await mayGoOn('Save'))) return;
  const { id, tasks = [], upload_options } = collectionOf(useRecipe.getState())!;
  const chosen = await pickLocation('save-payload', { name: `${id}-payload.json`, near: useRecipe.getState().file });
  if (!chosen) return;
  const features = await makeItems();
  const own = Object.fromEntries(
    tasks.filter(({ name }) => !isModule(name)).map(({ name, options = {} }) => [name, options]),
  );
  const payload = {
    type: 'FeatureCollection',
    features,
    process: [{ upload_options, collection_matchers: [{ type: 'catch_all', collection_name: id }], tasks: own }],
  };
  const write = (replace: boolean): Promise<{ file: string; isTaken?: boolean }> =>
    ask('tasks/save-payload', { file: chosen.uri, payload, replace });
  const { file, isTaken } = await write(Boolean(desktop));
  if (!isTaken || ((await mayReplaceFile(fileNameOf(file))) && (await write(true))))
    announce(`Saved ${fileNameOf(file)}`);
}
