import fs from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../../shared/problem.ts';
import { isUrl } from '../../../shared/stac/hrefs.ts';
import { absoluteUri } from '../../storage/locations.ts';

async function open(given: string | undefined): Promise<void> {
  const location = given && absoluteUri(given, process.cwd());
  if (location && !isUrl(location) && !fs.existsSync(location)) {
    throw new InputError(
      `“${given}” is neither a command nor a path that exists`,
      'See stacsmith --help.',
      'not-found',
    );
  }
  const { hasDisplay, runElectron, showInBrowser } = await import('../common/launch.ts');
  const noElectron = hasDisplay() ? await runElectron(location) : undefined;
  if (hasDisplay() && !noElectron) return;
  const { serveUntilStopped } = await import('../common/serving.ts');
  const url = await serveUntilStopped(location, 0);
  if (!noElectron)
    console.error('There is no display here, so open this URL in a browser on this machine, or forward its port:');
  else if (await showInBrowser(url)) console.error(`${noElectron}, so Stacsmith has opened in your default browser:`);
  else console.error(`${noElectron}, and no browser could be started, so open this URL yourself:`);
  console.log(url);
}

export function addOpen(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('Open the app: in Electron, else in the default browser, else as a printed URL (the default command)')
    .argument('[path]', 'A recipe, a folder or a storage URI to open')
    .action(open);
}
