import fs from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../local/atomic.ts';
import { homeFolder } from '../local/home.ts';
import type { Contents } from './contents.ts';

/** Raise this number when a change makes remembered contents wrong. */
const REVISION = 1;
const UNUSED_MS = 90 * 24 * 3600_000;

const folder = (): string => path.join(homeFolder(), 'archives');
let isSwept = false;

function remember(file: string, contents: Contents): void {
  writeAtomically(file, JSON.stringify(contents));
  if (isSwept) return;
  isSwept = true;
  for (const name of fs.readdirSync(folder()))
    if (Date.now() - fs.statSync(path.join(folder(), name)).mtimeMs > UNUSED_MS) fs.rmSync(path.join(folder(), name));
}

/**
 * An archive's contents as an earlier run found them, where finding them takes requests or a whole unpacking. A build
 * in which nothing has changed then opens no archive. `key` changes when the archive does.
 */
export async function remembered(key: string, read: () => Promise<Contents>): Promise<Contents> {
  const file = path.join(folder(), `${REVISION}-${key}.json`);
  try {
    const contents = JSON.parse(fs.readFileSync(file, 'utf8')) as Contents;
    fs.utimes(file, new Date(), new Date(), () => undefined);
    return contents;
  } catch {
    const contents = await read();
    try {
      remember(file, contents);
    } catch {
      // With no home folder to write in, the archive is only read again next time.
    }
    return contents;
  }
}
