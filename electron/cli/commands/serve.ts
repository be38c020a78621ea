import type { Command } from 'commander';
import { wholeNumber } from '../common/threads-flag.ts';

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('Serve the app on this machine, and print its URL')
    .argument('[path]', 'A recipe, a folder or a storage URI to open')
    .option('--port <number>', 'The port. 0 picks a free one.', wholeNumber(0, 65_535), 0)
    .action(async (location: string | undefined, { port }: { port: number }) => {
      const { serveUntilStopped } = await import('../common/serving.ts');
      console.log(await serveUntilStopped(location, port));
    });
}
