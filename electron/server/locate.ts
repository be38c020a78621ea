import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';

/** What a browser tells of something dropped on it: never its path. */
export interface Dropped {
  name: string;
  /** One file within it, or the dropped file itself when `path` is empty. */
  witness: { path: string; size: number; modified: number };
}

const MAX_FOLDERS = 4000;
const MAX_DEPTH = 4;
const SKIPPED = /^(\.|node_modules$|Library$|AppData$)/;

async function isAt(candidate: string, { witness }: Dropped): Promise<boolean> {
  const stats = await fs.stat(path.join(candidate, witness.path)).catch(() => undefined);
  return stats?.size === witness.size && Math.abs(stats.mtimeMs - witness.modified) < 2;
}

/** Looks near the working, home and temporary folders. Undefined unless there is exactly one match. */
export async function locate(dropped: Dropped): Promise<string | undefined> {
  const matches = new Set<string>();
  const seen = new Set<string>();
  let level = [process.cwd(), os.homedir(), os.tmpdir()];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const next: string[] = [];
    for (const folder of level) {
      if (seen.has(folder) || seen.add(folder).size > MAX_FOLDERS) continue;
      for (const entry of await fs.readdir(folder, { withFileTypes: true }).catch(() => [])) {
        const candidate = path.join(folder, entry.name);
        if (entry.name === dropped.name && (await isAt(candidate, dropped))) matches.add(candidate);
        if (entry.isDirectory() && !SKIPPED.test(entry.name)) next.push(candidate);
      }
    }
    level = next;
  }
  return matches.size === 1 ? [...matches][0] : undefined;
}
