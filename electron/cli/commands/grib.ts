import type { Command } from 'commander';
import { failure, InputError, warning } from '../../../shared/problem.ts';
import { fileNamedBy, gunzipped } from '../../sources/files/named-file.ts';
import { withoutSecrets } from '../../storage/common/secrets.ts';
import { absoluteUri } from '../../storage/locations.ts';
import { accessOf, addAccessFlags } from '../common/access-flags.ts';
import type { Flags } from '../common/footprint-flags.ts';
import { Reporter } from '../common/report.ts';

async function run(href: string, flags: Flags): Promise<void> {
  const reporter = new Reporter();
  const shown = withoutSecrets(href);
  const access = accessOf(flags);
  const [{ layersOfFile }, { layersOf }, { indexLine }] = await Promise.all([
    import('../../formats/grib/named-layers.ts'),
    import('../../../shared/grib/layers.ts'),
    import('../../../shared/grib/entry.ts'),
  ]);
  try {
    const located = await fileNamedBy({ ...access, uri: absoluteUri(href, process.cwd()) }).then(gunzipped);
    if (!located) throw new InputError('it does not exist, or is not a file', 'Check the path.', 'not-found');
    const { entries, notes, stale, fault } = await layersOfFile(located);
    const lines = flags.idx
      ? entries.map(indexLine)
      : Object.values(layersOf({ entries })).map((layer) => JSON.stringify(layer));
    for (const line of lines) reporter.print(line);
    for (const note of notes) reporter.onProblem(warning(shown, note));
    if (stale) reporter.onProblem({ severity: 'error', file: shown, ...stale });
    if (fault) throw fault;
  } catch (error) {
    reporter.onProblem(failure(shown, error));
  }
  reporter.finish();
}

export function addGrib(program: Command): void {
  const command = program
    .command('grib')
    .description('Print the layers of a GRIB2 file, one JSON object a line')
    .argument('<href>', 'A GRIB2 file, a wgrib2 .idx file or an ECMWF .index file')
    .option('--idx', 'Print the lines of a wgrib2 index instead.')
    .action(run);
  addAccessFlags(command);
}
