import type { Command } from 'commander';
import { withoutSecrets } from '../../storage/common/secrets.ts';
import type { Flags } from '../common/footprint-flags.ts';
import { addThreadsFlag, withThreads } from '../common/threads-flag.ts';

const say = (line: string): void => console.error(withoutSecrets(line));

async function run(flags: Flags): Promise<void> {
  const { startWorker } = await import('../../queue/worker.ts');
  await withThreads(flags, async (threads) => {
    const stop = await startWorker(String(flags.queue), threads, say, flags.allowModules as true | undefined);
    say(`Taking work from ${flags.queue}`);
    await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    say('Finishing the work in hand. Interrupt again to leave it to another worker.');
    await stop();
  });
}

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('Take splits and chunks from the queue of a build, until stopped')
    .requiredOption('--queue <redis://…>', 'The same URL as the build’s.')
    .option('--allow-modules', 'Runs the task modules that a build names, from the same paths on this machine.')
    .action(run);
  addThreadsFlag(command);
}
