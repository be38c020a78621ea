import fs from 'node:fs';
import path from 'node:path';
import { BIN, run } from '../test/support/cli.ts';
import { ROOT } from '../test/support/files.ts';

export interface Timing {
  seconds: number;
  megabytes: number;
  /** True when it had not ended, and its time is only a lower bound. */
  wasStopped?: boolean;
}

const ROUNDS = Number(process.env.ROUNDS ?? 3);

export const ours = (...args: string[]): string[] => [process.execPath, BIN, ...args];
export function peerIn(environment: string, script: string, ...args: string[]): string[] {
  return [
    path.join(ROOT, '.cache', environment, 'bin', 'python'),
    '-B',
    '-W',
    'ignore',
    path.join(ROOT, 'bench', 'python', script),
    ...args,
  ];
}
export const peer = (script: string, ...args: string[]): string[] => peerIn('peers', script, ...args);
export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function outputOf([program, ...args]: string[], env = {}): Promise<string> {
  const { code, stdout, stderr } = await run(program, args, { env });
  if (code !== 0) throw new Error(`${args.slice(0, 8).join(' ')} failed:\n${stderr}`);
  return stdout;
}

/** A folder of inputs, made once and kept. */
export async function inputs(name: string, make: (folder: string) => unknown): Promise<string> {
  const folder = path.join(ROOT, '.cache', 'bench', name);
  if (!fs.existsSync(folder)) {
    console.error(`Making ${name}, once…`);
    fs.rmSync(`${folder}.draft`, { recursive: true, force: true });
    fs.mkdirSync(`${folder}.draft`, { recursive: true });
    await make(`${folder}.draft`);
    fs.renameSync(`${folder}.draft`, folder);
  }
  return folder;
}

/** Reads a file, or all in a folder, so that neither side of a race waits for the disk. */
export function warmed(place: string): string {
  if (fs.statSync(place).isDirectory()) for (const name of fs.readdirSync(place)) warmed(path.join(place, name));
  else fs.readFileSync(place);
  return place;
}

/** Runs whole processes in turn, for several rounds. Gives each one's median time and highest peak of memory. */
export async function race(commands: (() => string[])[], rounds = ROUNDS, stopAfterSeconds = 0): Promise<Timing[]> {
  const timings: Timing[][] = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, command] of commands.entries())
      timings[i].push(JSON.parse(await outputOf(peer('timed.py', ...command()), { STOP_AFTER: stopAfterSeconds })));
  }
  return timings.map((runs) => ({
    wasStopped: runs.some(({ wasStopped }) => wasStopped),
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  }));
}

export const shown = ({ seconds, megabytes, wasStopped }: Timing): string =>
  `${wasStopped ? 'over ' : ''}${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;
export const ratio = (mine: Timing, theirs: Timing): string =>
  `${theirs.wasStopped ? 'over ' : ''}${(theirs.seconds / mine.seconds).toFixed(1)}×`;

export function row(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function table(...headings: string[]): void {
  console.log();
  row(...headings);
  row(...headings.map(() => '-'));
}
