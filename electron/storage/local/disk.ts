import fs from 'node:fs';
import { codeOf } from './file-errors.ts';

/** Calls on the file system that need more care on Windows. */

/** Waits in milliseconds, about 2.5 s in all. */
const RENAME_WAITS = [10, 20, 40, 80, 160, 320, 640, 1280];

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Returns the first folder that had to be made. Windows refuses to make a drive's root, though it is there. */
export function makeFolder(folder: string): string | undefined {
  try {
    return fs.mkdirSync(folder, { recursive: true });
  } catch (error) {
    if (fs.existsSync(folder) && fs.statSync(folder).isDirectory()) return undefined;
    throw error;
  }
}

/** On Windows a file that is open cannot be replaced, and virus scanners and indexers open each new one for a moment. */
export function rename(from: string, to: string): void {
  for (const wait of process.platform === 'win32' ? RENAME_WAITS : []) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '')) throw error;
      pause(wait);
    }
  }
  fs.renameSync(from, to);
}
