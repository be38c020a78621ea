import { InvalidArgumentError, type Command } from 'commander';
import { Threads } from '../../workers/threads.ts';
import type { Flags } from './footprint-flags.ts';

export function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least}${most === Infinity ? '' : ` to ${most}`}.`);
  };
}

export function addThreadsFlag(command: Command): Command {
  return command.option(
    '--threads <count>',
    'How many threads read rasters. Default: up to one for each core.',
    wholeNumber(1),
  );
}

export async function withThreads<T>(flags: Flags, task: (threads: Threads) => Promise<T>): Promise<T> {
  const threads = new Threads(flags.threads as number | undefined);
  try {
    return await task(threads);
  } finally {
    await threads.close();
  }
}
