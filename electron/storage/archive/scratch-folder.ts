import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';

export const SCRATCH_PREFIX = 'stacsmith-unpacked-';

/** The folder's name, which threads take over from the thread that starts them. */
const NAME =
  (getEnvironmentData(SCRATCH_PREFIX) as string | undefined) ??
  `${SCRATCH_PREFIX}${process.pid}-${Math.random().toString(36).slice(2)}`;
setEnvironmentData(SCRATCH_PREFIX, NAME);

/** Where all the threads of this process unpack. It is made when it is first needed. */
export const scratchFolder = (): string => path.join(os.tmpdir(), NAME);

export function discard(fileOrFolder: string): void {
  try {
    fs.rmSync(fileOrFolder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // The next process that unpacks anything tries again.
  }
}

if (isMainThread) process.once('exit', () => discard(scratchFolder()));
