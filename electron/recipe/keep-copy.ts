import fs from 'node:fs';
import path from 'node:path';
import { safeId } from '../../shared/stac/ids.ts';
import { makeFolder } from '../storage/local/disk.ts';
import { homeFolder } from '../storage/local/home.ts';

/** A version of a file or document that a save overrules. */
export interface Copy {
  name: string;
  whose: 'mine' | 'theirs';
  content: string | Uint8Array;
}

/** Writes the copies to a new folder under Stacsmith's home folder, and returns the new folder's path. */
export function keepCopies(copies: Copy[]): string | undefined {
  if (copies.length === 0) return undefined;
  const parent = path.join(homeFolder(), 'overruled');
  makeFolder(parent);
  const folder = fs.mkdtempSync(path.join(parent, `${new Date().toISOString().slice(0, 10)}-`));
  copies.forEach(({ name, whose, content }, i) => {
    const file = `${i + 1}-${whose === 'mine' ? 'yours' : 'from-file'}-${safeId(name).slice(-150)}`;
    fs.writeFileSync(path.join(folder, file), content);
  });
  return folder;
}
