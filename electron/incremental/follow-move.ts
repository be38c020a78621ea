import fs from 'node:fs';
import path from 'node:path';
import { storedFileOf } from '../../shared/stac/archives.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { Journal } from '../spill/journal.ts';
import { Appender, textsOf } from '../spill/lines.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { rename } from '../storage/local/disk.ts';
import { pathWithin } from '../storage/local/identity.ts';
import type { Workspace } from '../workspace/local-state.ts';
import { ITEMS_FILE, LOCATION_FILE, ORIGINALS_FILE, UPLOADS_FILE } from '../workspace/state-files.ts';
import type { IndexEntry } from './item-index.ts';

/** Where a local file would be had it moved with its catalog, from one folder to another. */
export const movedAlong = (file: string, from: string, to: string): string =>
  isUrl(file) ? file : path.resolve(to, path.relative(from, file));

function rewrite(file: string, scratch: string, change: (line: string) => string[]): void {
  Journal.settle(file);
  if (!fs.existsSync(file)) return;
  const draft = new Appender(path.join(scratch, 'moved'));
  try {
    for (const line of textsOf(file))
      try {
        for (const each of change(line)) draft.add(`${each}\n`);
      } catch (error) {
        // A line that a kill cut short says nothing.
        if (!(error instanceof SyntaxError)) throw error;
      }
  } finally {
    draft.close();
  }
  rename(draft.file, file);
}

/**
 * A source's old and new folder, if an original is found in a folder of the same name. Used for state that does not
 * record its location.
 */
function moveShownBy(originals: string, sources: string[]): [from: string, to: string] | undefined {
  for (const line of textsOf(originals)) {
    const { uri = '', size } = JSON.parse(line.split('\t')[1] ?? '{}') as { uri?: string; size?: number };
    if (isUrl(uri) || sources.some((source) => pathWithin(source, uri) !== undefined)) return undefined;
    for (let from = path.dirname(uri); from !== path.dirname(from); from = path.dirname(from))
      for (const to of sources.filter((source) => !isUrl(source) && path.basename(source) === path.basename(from)))
        if (fs.statSync(movedAlong(uri, from, to), { throwIfNoEntry: false })?.size === size) return [from, to];
  }
  return undefined;
}

/**
 * State names source files by absolute path. When a catalog has been moved or copied with its sources, this corrects
 * the paths.
 */
export function followMove({ state, scratch, storage }: Workspace, sources: string[]): void {
  if (storage.isRemote) return;
  const record = path.join(state, LOCATION_FILE);
  const before = fs.existsSync(record) ? fs.readFileSync(record, 'utf8') : undefined;
  if (before === storage.uri) return;
  const move = before ? [before, storage.uri] : moveShownBy(path.join(state, ORIGINALS_FILE), sources);
  if (move) {
    const along = (file: string): string => movedAlong(file, move[0], move[1]);
    const isInSource = (file: string): boolean =>
      sources.some(
        (source) => (pathWithin(storedFileOf(source), storedFileOf(file)) ?? pathWithin(file, source)) !== undefined,
      );
    const today = (file: string): string => (!isInSource(file) && isInSource(along(file)) ? along(file) : file);
    rewrite(path.join(state, ORIGINALS_FILE), scratch, (line) => {
      const [file, json] = line.split('\t');
      const original = JSON.parse(json) as { uri: string };
      return [`${file}\t${JSON.stringify({ ...original, uri: today(original.uri) })}`];
    });
    rewrite(path.join(state, ITEMS_FILE), scratch, (line) => {
      const entry = JSON.parse(line) as IndexEntry;
      return [JSON.stringify({ ...entry, inputs: entry.inputs.map(([store, file]) => [today(store), file]) })];
    });
    // An upload may or may not have moved too. Its hash will tell.
    rewrite(path.join(state, UPLOADS_FILE), scratch, (line) => {
      const upload = JSON.parse(line) as { uri: string };
      return [...new Set([upload.uri, along(upload.uri)])].map((uri) => JSON.stringify({ ...upload, uri }));
    });
  }
  writeAtomically(record, storage.uri);
}
