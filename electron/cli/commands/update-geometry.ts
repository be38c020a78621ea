import type { Command } from 'commander';
import { addFootprintFlags, footprintOptionsOf } from '../common/footprint-flags.ts';
import { write } from '../common/saving.ts';
import { repeated, verb, type Call } from '../common/verb.ts';

async function updateGeometry({ args: [href], flags, reporter, open }: Call): Promise<void> {
  const options = footprintOptionsOf(flags);
  const item = await open(href, ['Item']);
  const { isUpdated, problems } = await (
    await import('../../edit/from-rasters.ts')
  ).updateGeometry(item, options, flags.assetName as string[] | undefined);
  const skipsErrors = !/^(false|f|no|n|off|0)$/i.test(String(flags.skipErrors));
  for (const problem of problems) reporter.onProblem(skipsErrors ? { ...problem, severity: 'warning' } : problem);
  if (isUpdated && reporter.errors === 0) await write(item);
}

export function addUpdateGeometry(program: Command): void {
  const updating = verb(program, 'update-geometry <item>', 'Give an Item the footprint of its assets', updateGeometry)
    .option('-a, --asset-name <key>', 'An asset to trace. Repeat it for each. Default: all rasters.', repeated)
    .option('-e, --skip-errors <true|false>', 'Passes over assets that give no footprint.', 'true');
  addFootprintFlags(updating, ['dst_crs', 'encoding']);
}
