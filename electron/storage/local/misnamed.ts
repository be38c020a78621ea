import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import type { Advice } from '../../../shared/problem.ts';

/** Node gives this character for each byte of a name that is not UTF-8, and no file is then found by that name. */
const UNDECODED = '\uFFFD';

/** A listing asks about each file of one folder in turn. */
let last: { folder: Buffer; modified: number; names: Map<string, Buffer> } | undefined;

/** The names in a folder that are not UTF-8, by the text that Node makes of them. */
function misnamedIn(folder: Buffer): Map<string, Buffer> {
  const modified = fs.statSync(folder).mtimeMs;
  if (!last?.folder.equals(folder) || last.modified !== modified) {
    const names = fs.readdirSync(folder, 'buffer').filter((name) => !isUtf8(name));
    last = { folder, modified, names: new Map(names.map((name) => [name.toString(), name])) };
  }
  return last.names;
}

/**
 * Finds a file or folder that is missing only because a name on its path is not UTF-8. An href is Unicode text, so none
 * would open such a file in GDAL or pystac.
 */
export function findMisnamed(file: string): { stats: fs.Stats; refusal: Advice } | undefined {
  if (!file.includes(UNDECODED)) return undefined;
  const parts = path.resolve(file).split(path.sep);
  let [bytes, culprit]: [Buffer, Buffer | undefined] = [Buffer.from(parts.shift()!), undefined];
  try {
    for (const part of parts) {
      const folder = Buffer.concat([bytes, Buffer.from(path.sep)]);
      const name = part.includes(UNDECODED) ? misnamedIn(folder).get(part) : undefined;
      culprit ??= name;
      bytes = Buffer.concat([folder, name ?? Buffer.from(part)]);
    }
    return (
      culprit && {
        stats: fs.statSync(bytes),
        refusal: {
          code: 'unreadable-name',
          cause: `a name in its path is not UTF-8, so no href can point to it (in Latin-1 that name reads “${culprit.toString('latin1')}”)`,
          fix: 'Rename it in UTF-8, as “convmv -f latin1 -t utf8 -r --notest FOLDER” does, or mount its drive with iocharset=utf8.',
        },
      }
    );
  } catch {
    return undefined;
  }
}
