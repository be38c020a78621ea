import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file of this package, wherever the bundler or the test runner has put the calling code. */
export function packageFile(...parts: string[]): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!fs.existsSync(path.join(folder, 'package.json')) && folder !== path.dirname(folder))
    folder = path.dirname(folder);
  return path.join(folder, ...parts);
}

/** Differs between any two builds of the engine: each entry names its first part by a hash that covers all that it loads. */
export const programVersion = (): string =>
  ['library.js', 'worker.cjs'].map((name) => fs.readFileSync(packageFile('dist', 'node', name), 'utf8')).join('');
