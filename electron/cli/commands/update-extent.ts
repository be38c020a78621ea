import type { Command } from 'commander';
import { printOrSave } from '../common/saving.ts';
import { verb, type Call } from '../common/verb.ts';

async function updateExtent(call: Call): Promise<void> {
  const collection = await call.open(call.args[0], ['Collection'], { remembers: false });
  (await import('../../edit/edits.ts')).updateExtent(collection);
  await printOrSave(call, collection);
}

export function addUpdateExtent(program: Command): void {
  verb(program, 'update-extent <collection>', 'Print a Collection with the extent of its Items', updateExtent).option(
    '-i, --inplace',
    'Saves it instead.',
  );
}
