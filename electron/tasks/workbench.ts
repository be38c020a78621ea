import path from 'node:path';
import type { Problem } from '../../shared/problem.ts';
import { isMemberHref } from '../../shared/stac/archives.ts';
import { linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { foldersOf } from '../../shared/stac/template.ts';
import { plainName } from '../../shared/tasks/destinations.ts';
import type { Process } from '../../shared/tasks/process.ts';
import type { Reader } from '../documents/reader.ts';
import { nodeOf, type Node } from '../documents/tree.ts';
import { fingerprint } from '../runtime/hash.ts';
import type { Storage, WriteOptions } from '../storage/common/storage.ts';
import { makeFolder } from '../storage/local/disk.ts';

/** A file on its way to where an upload template says. */
export interface Parcel {
  storage: Storage;
  name: string;
  source: string | { file: string };
  options: WriteOptions;
  /** True when the file there is an earlier version of the same Item, which an upload is meant to bring up to date. */
  isUpdate?: boolean;
}

/** Where tasks run, and what they can reach. */
export interface Workbench {
  /** The reader, whose `start` is where the Items came from. */
  reader: Reader;
  workdir: string;
  process: Process;
  uploads: boolean;
  /** True when `process` is the user's own, though the Items are from a remote source. */
  isTrusted?: boolean;
  /** Writes an upload, in place of the storage itself. */
  store?(parcel: Parcel): Promise<void>;
  /** For each place that has been uploaded to, the Item that did so. */
  uploaders?: Map<string, { id?: string; collection?: string }>;
  onProblem(problem: Problem): void;
}

export const isMade = ({ workdir }: Workbench, href: string): boolean =>
  path.isAbsolute(href) && path.resolve(href).startsWith(workdir + path.sep);

/**
 * An Item whose hrefs can be followed. Relative hrefs start at the Item's self link, or else where the Item came from.
 */
export function nodeFor(bench: Workbench, item: StacDocument): Node {
  const { reader } = bench;
  for (const { href } of Object.values(item.assets ?? {}))
    if (isMade(bench, href) || (!isUrl(reader.start) && path.isAbsolute(href) && !isMemberHref(href)))
      reader.aliases.set(href, reader.aliases.get(href) ?? href);
  const self = linksOf(item).find(({ rel }) => rel === 'self');
  return nodeOf(item, self ? reader.resolve(reader.start, self.href) : reader.start, reader);
}

export const locationOf = (bench: Workbench, item: StacDocument, href: string): string =>
  bench.reader.resolve(nodeFor(bench, item).location, href);

export function fileFor(
  { workdir }: Workbench,
  item: StacDocument,
  name: string,
  template = '${collection}/${id}',
): string {
  const folders = foldersOf(template, { ...item, collection: item.collection ?? 'items' });
  // Two ids must not share a folder for differing only in characters that a name cannot hold.
  const isAltered = template.includes('${id}') && !folders.join('/').includes(String(item.id));
  const folder = path.join(workdir, ...folders) + (isAltered ? `-${fingerprint(String(item.id)).slice(0, 8)}` : '');
  makeFolder(folder);
  return path.join(folder, plainName(name, item));
}
