import type { DataFile } from '../datasets/dataset.ts';
import { withExactVersion, type Format } from '../datasets/format.ts';
import type { Storage } from '../storage/common/storage.ts';
import { FORMATS } from './registry.ts';

export function referencesOf(path: string): Format['references'] {
  for (const { references } of FORMATS) if (references?.names.test(path)) return references;
  return undefined;
}

/** True for a file that is read together with others, and whose listing so does not tell whether it has changed. */
export const dependsOnOthers = ({ path, sidecars }: DataFile): boolean =>
  sidecars !== undefined || referencesOf(path) !== undefined;

/** The file, with versions that change when anything that is read with it does. */
export async function withVersions(storage: Storage, file: DataFile): Promise<DataFile> {
  const version = await referencesOf(file.path)?.versionOf(storage, file);
  return {
    ...file,
    // A store checks each read against a file's version, so only on a disk can another take its place.
    ...(version && (storage.localPath(file) ? { version } : { sourcesVersion: version })),
    ...(file.sidecars && { sidecars: file.sidecars.map((sidecar) => withExactVersion(storage, sidecar)) }),
  };
}
