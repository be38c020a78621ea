import path from 'node:path';
import { run } from '../test/support/cli.ts';
import { ROOT } from '../test/support/files.ts';

export const CORPUS = path.resolve(ROOT, process.env.STACSMITH_CORPUS ?? '../shared/corpus');
export const PEERS = path.join(ROOT, '.cache', 'peers', 'bin');

/** Runs a script of interop/python with JSON in and JSON out. */
export async function python(script, input, ...args) {
  const env = { PYTHONDONTWRITEBYTECODE: '1', PROJ_NETWORK: 'OFF', PYTHONWARNINGS: 'ignore' };
  const { code, stdout, stderr } = await run(
    path.join(PEERS, 'python'),
    [path.join(ROOT, 'interop', 'python', script), ...args],
    { env, input: JSON.stringify(input) },
  );
  if (code !== 0) throw new Error(`${script} failed:\n${stderr}`);
  return JSON.parse(stdout);
}
