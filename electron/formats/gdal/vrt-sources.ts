import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { fingerprint } from '../../runtime/hash.ts';
import { readWhole } from '../../storage/common/storage.ts';
import { versionAt } from '../../storage/local/local.ts';
import { hasGdal } from './programs.ts';
import { GDAL_SIDECARS, inCapitals } from './sidecars.ts';
import { findSources } from './vrt-find.ts';
import { isAddress, isVrtName, namesIn } from './vrt-names.ts';

/** A file that a VRT reads. */
interface VrtSource {
  /** An absolute path, or as it is written where that is remote. */
  location: string;
  isRelative: boolean;
}

/** Of a VRT on a disk. None for a file that cannot be read, which is reported when it is opened. */
export function sourcesOfVrt(vrt: string): VrtSource[] {
  try {
    // GDAL starts from where a link to the VRT leads.
    const folder = path.dirname(fs.realpathSync(vrt));
    return namesIn(fs.readFileSync(vrt, 'utf8')).map(({ file, isRelative }) => ({
      location: isAddress(file) ? file : path.resolve(isRelative ? folder : '.', file),
      isRelative,
    }));
  } catch {
    return [];
  }
}

/** A local file and, if it is a VRT, its tiles and theirs. */
export function filesOfVrt(vrt: string): string[] {
  const files = new Set([vrt]);
  for (const file of files) if (isVrtName(file)) for (const { location } of sourcesOfVrt(file)) files.add(location);
  return [...files];
}

/** Text that changes with a local VRT, its tiles and their sidecars. With a remote tile it is new each time. */
export function versionOfVrt(vrt: string): string {
  const files = filesOfVrt(vrt);
  if (files.some(isAddress)) return randomUUID();
  const marks = files.flatMap((file) => {
    const sidecars = GDAL_SIDECARS.of(path.basename(file)).flatMap((name) => [name, inCapitals(name)]);
    return [versionAt(file), ...sidecars.map((name) => versionAt(path.join(path.dirname(file), name)))];
  });
  return fingerprint(JSON.stringify(marks));
}

const textOf = async ({ storage, file }: Located): Promise<string> =>
  Buffer.from(await readWhole(storage, file)).toString();

let hasPrograms: Promise<boolean> | undefined;

/**
 * As `versionOfVrt`, for a VRT in any storage. It is new each time for one that cannot be read. On a disk it also
 * changes when GDAL's programs are installed, which may trace a VRT that has had only its extent.
 */
export async function versionOfSources(vrt: Located): Promise<string> {
  const local = vrt.storage.localPath(vrt.file);
  if (local) return versionOfVrt(local) + ((await (hasPrograms ??= hasGdal())) ? '' : ' built-in');
  const [vrts, marks] = [new Map([[vrt.storage.uriOf(vrt.file.path), vrt]]), [] as unknown[]];
  try {
    for (const each of vrts.values())
      for (const { storage, file } of await findSources(each, namesIn(await textOf(each)))) {
        marks.push(...[file, ...(file.sidecars ?? [])].map((entry) => storage.versionOf(entry)));
        if (isVrtName(file.path)) vrts.set(storage.uriOf(file.path), { storage, file });
      }
  } catch (error) {
    if (error instanceof InputError) return randomUUID();
    throw error;
  }
  return fingerprint(JSON.stringify(marks));
}

export async function hasRelativeSources(vrt: Located): Promise<boolean> {
  return namesIn(await textOf(vrt)).some(({ isRelative }) => isRelative);
}
