import { InputError } from '../../../shared/problem.ts';
import { probe } from '../../datasets/sidecars.ts';
import { isFile, readText, type FileEntry, type Storage } from '../../storage/common/storage.ts';

const MAX_DEPTH = 4;

export const folderOf = ({ path }: FileEntry): string => path.slice(0, path.lastIndexOf('/') + 1);

async function documentIn(storage: Storage, folder: string, names: string[]): Promise<FileEntry | undefined> {
  for (const name of names) {
    const entry = await probe(storage, folder + name);
    if (entry) return entry;
  }
  return undefined;
}

async function within(storage: Storage, node: FileEntry, depth: number): Promise<FileEntry[]> {
  const isNew = node.path.endsWith('zarr.json');
  const isGroup = isNew
    ? !/"node_type"\s*:\s*"array"/.test(
        (await readText(storage, node)).replace(/"consolidated_metadata"\s*:\s*\{[^]*/, ''),
      )
    : node.path.endsWith('.zgroup');
  const found = [node];
  if (!isGroup || depth === MAX_DEPTH) return found;
  const children: Promise<FileEntry | undefined>[] = [];
  for await (const entry of storage.list(folderOf(node)))
    if (!isFile(entry)) children.push(documentIn(storage, entry.path, isNew ? ['zarr.json'] : ['.zarray', '.zgroup']));
    else if (/\/\.z(attrs|metadata)$/.test(entry.path)) found.push(entry);
  for (const child of await Promise.all(children)) if (child) found.push(...(await within(storage, child, depth + 1)));
  return found;
}

/**
 * The documents of a store's groups and arrays, the root's first. An array's folder holds its chunks, and is never
 * listed. Where nothing can be listed, as on a web server, there is only the root's.
 */
export async function nodesIn(storage: Storage, folder: string): Promise<FileEntry[]> {
  const root = await documentIn(storage, folder, ['.zgroup', 'zarr.json', '.zarray']);
  if (!root) return [];
  return within(storage, root, 0).catch((error: unknown) =>
    error instanceof InputError && storage.uri.startsWith('http') ? [root] : Promise.reject(error),
  );
}
