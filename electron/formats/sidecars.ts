import { asGunzipped } from '../../shared/stac/archives.ts';
import { probe, probeRpc, SIDECAR, stemOf } from '../datasets/sidecars.ts';
import type { FileEntry, Storage } from '../storage/common/storage.ts';
import { formatOf } from './names.ts';
import { FORMATS } from './registry.ts';

/** This sidecar is also a text file like any other, which a pattern may take as an asset. */
const RPC_TEXT = /_rpc\.txt$/i;

export function isSidecar(path: string): boolean {
  return FORMATS.some(({ sidecars }) => sidecars?.names.test(path));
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

/** A file whose name tells no format may have the sidecars of any. */
function candidatesFor(path: string): string[] {
  const format = formatOf({ path });
  return [...new Set((format ? [format] : FORMATS).flatMap(({ sidecars }) => sidecars?.of(path) ?? []))];
}

export function belongsTo(data: string, sidecar: string): boolean {
  const wanted = asGunzipped(sidecar).toLowerCase();
  return candidatesFor(asGunzipped(data)).some((path) => path.toLowerCase() === wanted);
}

/** For a file named on its own, where no listing says what lies beside it. */
export async function probeSidecars(storage: Storage, path: string): Promise<FileEntry[]> {
  const inCapitals = (candidate: string): string =>
    candidate.replace(/\.[^./]*$/, (extension) => extension.toUpperCase());
  const isShouted = /\.[A-Z0-9]+$/.test(path);
  const found = await Promise.all(
    candidatesFor(path)
      .filter((candidate) => !SIDECAR.rpc.test(candidate))
      .map(
        async (candidate) =>
          (await probe(storage, candidate)) ?? (isShouted ? probe(storage, inCapitals(candidate)) : undefined),
      ),
  );
  // Few rasters need an RPC file, so a remote store is asked for one only by `rpcText`.
  return [...found, storage.isRemote ? undefined : await probeRpc(storage, path)].filter(
    (entry) => entry !== undefined,
  );
}
