import type { Command } from 'commander';
import { write } from '../common/saving.ts';
import { verb, type Call } from '../common/verb.ts';

async function addRaster({ args: [href], reporter, open }: Call): Promise<void> {
  const item = await open(href, ['Item']);
  (await (await import('../../edit/from-rasters.ts')).addRaster(item)).forEach(reporter.onProblem);
  if (item.asRead !== JSON.stringify(item.document)) await write(item);
}

export function addAddRaster(program: Command): void {
  verb(program, 'add-raster <item>', 'Add band statistics and histograms to an Item’s data assets', addRaster);
}
