import type { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { STAC_VERSION } from '../../../shared/stac/layout.ts';

export function addVersion(program: Command): void {
  program
    .command('version')
    .description('Print the version')
    .action(() => console.log(`Stacsmith ${manifest.version}\nSTAC ${STAC_VERSION}`));
}
