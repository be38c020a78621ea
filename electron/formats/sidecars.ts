import { isUrl } from '../../shared/stac/hrefs.ts';
import { hasStatus } from '../storage/remote/faults.ts';
import { readText, type FileEntry, type Storage } from '../storage/common/storage.ts';
import { isGribName, isRasterName } from './names.ts';
import type { Located } from '../datasets/dataset.ts';

export type SidecarKind = 'mask' | 'aux' | 'world' | 'prj' | 'header' | 'index' | 'rpc';

const SIDECAR = /\.(msk|ovr|aux|aux\.xml|prj|hdr|wld|tfw|tiff?w|j2w|jp2w|jgw|jpe?gw|pgw|pngw|blw|idx|index|rpb)$/i;
/** This one is also a text file like any other, which a pattern may take as an asset. */
const RPC_TEXT = /_rpc\.txt$/i;

export function isSidecar(path: string): boolean {
  return SIDECAR.test(path);
}

export function stemOf(path: string): string {
  return path.replace(/\.[^./]*$/, '');
}

/** For a file that may be a sidecar, the stems of the rasters that it could be of, in lower case. */
export function ownerStemsOf(path: string): string[] {
  const lower = path.toLowerCase();
  if (RPC_TEXT.test(path)) return [lower.replace(RPC_TEXT, '')];
  const stem = stemOf(lower.replace(/\.aux\.xml$/, '.aux'));
  return isSidecar(path) ? [...new Set([stem, stemOf(stem)])] : [];
}

/** In a sorted listing, a raster's sidecars come no later than this. */
export const lastSidecarOf = (path: string): string => `${stemOf(path)}_rpc.txt`;

const rpcCandidatesFor = (path: string): string[] =>
  ['.RPB', '.rpb', '_RPC.TXT', '_rpc.txt', '_RPC.txt'].map((ending) => stemOf(path) + ending);

/** Where each sidecar of a raster would be, in lower case after the raster's own name. */
function candidatesFor(path: string): [SidecarKind, string][] {
  const stem = stemOf(path);
  const extension = path.slice(stem.length + 1).toLowerCase();
  const worldExtensions = [`${extension[0]}${extension.at(-1)}w`, `${extension}w`, 'wld'];
  const indexes = [`${path}.idx`, `${stem}.index`, `${path}.index`, `${stem}.idx`].map(
    (index): [SidecarKind, string] => ['index', index],
  );
  if (isGribName(path)) return indexes;
  return [
    ...(isRasterName(path) ? [] : indexes),
    ['mask', `${path}.msk`],
    ['aux', `${path}.aux.xml`],
    ...worldExtensions.map((world): [SidecarKind, string] => ['world', `${stem}.${world}`]),
    ['prj', `${stem}.prj`],
    ['header', `${stem}.hdr`],
    ['rpc', `${stem}.rpb`],
    ['rpc', `${stem}_rpc.txt`],
  ];
}

export function belongsTo(raster: string, sidecar: string): boolean {
  return candidatesFor(raster).some(([, path]) => path.toLowerCase() === sidecar.toLowerCase());
}

/** Looks for a file that may well not be there, which a signed URL or a store that may not be listed refuses to say. */
export function probe(storage: Storage, path: string): Promise<FileEntry | undefined> {
  return storage
    .stat(path)
    .catch((error: unknown) => (hasStatus(error, 400, 401, 403) ? undefined : Promise.reject(error)));
}

/** For a file named on its own, where no listing says what lies beside it. */
export async function probeSidecars(storage: Storage, path: string): Promise<FileEntry[]> {
  const inCapitals = (candidate: string): string =>
    candidate.replace(/\.[^./]*$/, (extension) => extension.toUpperCase());
  const isShouted = /\.[A-Z0-9]+$/.test(path);
  const found = await Promise.all(
    candidatesFor(path)
      .filter(([kind]) => kind !== 'rpc')
      .map(
        async ([, candidate]) =>
          (await probe(storage, candidate)) ?? (isShouted ? probe(storage, inCapitals(candidate)) : undefined),
      ),
  );
  // Few rasters need an RPC file, so a remote store is asked for one only by `rpcText`.
  return [...found, isUrl(storage.uri) ? undefined : await probeRpc(storage, path)].filter(
    (entry) => entry !== undefined,
  );
}

async function probeRpc(storage: Storage, path: string): Promise<FileEntry | undefined> {
  return (await Promise.all(rpcCandidatesFor(path).map((candidate) => probe(storage, candidate)))).find(Boolean);
}

export function sidecarOf({ file }: Located, kind: SidecarKind): FileEntry | undefined {
  if (!file.sidecars?.length) return undefined;
  const paths = candidatesFor(file.path).flatMap(([candidateKind, path]) =>
    candidateKind === kind ? path.toLowerCase() : [],
  );
  return file.sidecars.find(({ path }) => paths.includes(path.toLowerCase()));
}

export async function sidecarText(located: Located, kind: SidecarKind): Promise<string | undefined> {
  const entry = sidecarOf(located, kind);
  return entry && readText(located.storage, entry);
}

export async function rpcText(located: Located): Promise<string | undefined> {
  const entry = sidecarOf(located, 'rpc') ?? (await probeRpc(located.storage, located.file.path));
  return entry && readText(located.storage, entry);
}
