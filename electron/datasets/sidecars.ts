import { readText, type FileEntry, type Storage } from '../storage/common/storage.ts';
import { hasStatus } from '../storage/remote/faults.ts';
import type { Located } from './dataset.ts';
import type { Format } from './format.ts';

/** The sidecars that GDAL keeps beside a raster of any format, by the ends of their names. */
export const SIDECAR = {
  mask: /\.msk$/i,
  aux: /\.aux\.xml$/i,
  world: /\.(wld|\w+w)$/i,
  prj: /\.prj$/i,
  header: /\.hdr$/i,
  rpc: /\.rpb$|_rpc\.txt$/i,
};

export function stemOf(path: string): string {
  return path.replace(/\.[^./]*$/, '');
}

export const RASTER_SIDECARS: NonNullable<Format['sidecars']> = {
  names: /\.(msk|ovr|aux|aux\.xml|prj|hdr|wld|tfw|tiff?w|j2w|jp2w|jgw|jpe?gw|pgw|pngw|blw|rpb)$/i,
  of(path) {
    const stem = stemOf(path);
    const extension = path.slice(stem.length + 1).toLowerCase();
    const endings = [
      ...(extension ? [`.${extension[0]}${extension.at(-1)}w`, `.${extension}w`] : []),
      '.wld',
      '.prj',
      '.hdr',
      '.rpb',
      '_rpc.txt',
    ];
    return [`${path}.msk`, `${path}.aux.xml`, ...endings.map((ending) => stem + ending)];
  },
};

/** Looks for a file that may well not be there, which a signed URL or a store that may not be listed refuses to say. */
export function probe(storage: Storage, path: string): Promise<FileEntry | undefined> {
  return storage
    .stat(path)
    .catch((error: unknown) => (hasStatus(error, 400, 401, 403) ? undefined : Promise.reject(error)));
}

/** The files whose paths start with `prefix`. Undefined past `most`, and where the store or the credentials allow no listing. */
export async function listedUpTo(storage: Storage, prefix: string, most: number): Promise<FileEntry[] | undefined> {
  if (!storage.listDeep) return undefined;
  const listed: FileEntry[] = [];
  try {
    for await (const entry of storage.listDeep(prefix)) if (listed.push(entry) > most) return undefined;
  } catch (error) {
    if (hasStatus(error, 400, 401, 403, 404, 405, 501)) return undefined;
    throw error;
  }
  return listed;
}

export async function probeRpc(storage: Storage, path: string): Promise<FileEntry | undefined> {
  const candidates = ['.RPB', '.rpb', '_RPC.TXT', '_rpc.txt', '_RPC.txt'].map((ending) => stemOf(path) + ending);
  return (await Promise.all(candidates.map((candidate) => probe(storage, candidate)))).find(Boolean);
}

export function sidecarOf({ file }: Located, kind: RegExp): FileEntry | undefined {
  return file.sidecars?.find(({ path }) => kind.test(path));
}

export async function sidecarText(located: Located, kind: RegExp): Promise<string | undefined> {
  const entry = sidecarOf(located, kind);
  return entry && readText(located.storage, entry);
}

export async function rpcText(located: Located): Promise<string | undefined> {
  const entry = sidecarOf(located, SIDECAR.rpc) ?? (await probeRpc(located.storage, located.file.path));
  return entry && readText(located.storage, entry);
}
