// Finding a VRT's sources. One on a disk is trusted with any file of this machine. Any other stays within its own storage.
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../../shared/problem.ts';
import { innermostOf, insideOf } from '../../../shared/stac/archives.ts';
import type { Located } from '../../datasets/dataset.ts';
import { listedUpTo, probe, SIDECAR, stemOf } from '../../datasets/sidecars.ts';
import { withTrueSize, type FileEntry, type Storage } from '../../storage/common/storage.ts';
import { LocalStorage } from '../../storage/local/local.ts';
import { needsPrograms } from './refusals.ts';
import { GDAL_SIDECARS, inCapitals } from './sidecars.ts';
import { isAddress, type SourceName } from './vrt-names.ts';

interface Place {
  storage: Storage;
  path: string;
}

/** GDAL's prefixes for the addresses that a storage has. */
const SCHEMES: Record<string, string> = { s3: 's3://', gs: 'gs://', curl: '' };
/** A listing gives a thousand files for one request, and is given up when it has cost as much as asking for each. */
const LISTED_FOR_EACH_SOURCE = 1000;

function onThisMachine(vrt: string, { file, isRelative }: SourceName): Place {
  if (isAddress(file)) throw needsPrograms(`its source ${file} is remote, and the built-in GDAL has no network`);
  // GDAL starts from where a link to the VRT leads.
  const location = path.resolve(isRelative ? path.dirname(fs.realpathSync(vrt)) : '.', file);
  return { storage: new LocalStorage(path.dirname(location)), path: path.basename(location) };
}

/** The path from the VRT's folder. Undefined for a source on this machine, or at an address of another storage. */
function fromFolder({ storage, file: vrt }: Located, { file, isRelative }: SourceName): string | undefined {
  const folder = storage.uriOf(vrt.path).replace(/[^/]*$/, '');
  const address = file.replace(/^\/vsi(s3|gs|curl)\//, (_, kind: string) => SCHEMES[kind]);
  if (isAddress(file)) return storage.isRemote && address.startsWith(folder) ? address.slice(folder.length) : undefined;
  return isRelative && !path.win32.isAbsolute(file) ? file.replaceAll('\\', '/') : undefined;
}

function inItsStorage(vrt: Located, name: SourceName): Place {
  const relative = fromFolder(vrt, name);
  const { archive, member = vrt.file.path } = innermostOf(vrt.file.path) ?? {};
  let storage: Storage | undefined = relative === undefined ? undefined : vrt.storage;
  let within = path.posix.join(path.posix.dirname(member), relative ?? '');
  for (; storage && within.startsWith('../'); within = within.slice('../'.length))
    storage = archive ? undefined : storage.above?.();
  if (storage) return { storage, path: archive ? insideOf(archive) + within : within };
  throw new InputError(
    `its source ${name.file} lies outside its own storage, and only a VRT on a disk can name local files or other hosts`,
    'Store the source with the VRT and name it by a relative path, or copy the VRT to this machine if you trust it.',
    'untrusted-input',
  );
}

function commonStart(texts: string[]): string {
  return texts.reduce((start, text) => {
    const letters = [...start];
    while (!text.startsWith(letters.join(''))) letters.pop();
    return letters.join('');
  });
}

/** The files that lie with these, by path. Undefined where a listing cannot be had, or would not save requests. */
async function listedWith(storage: Storage, paths: string[]): Promise<Map<string, FileEntry> | undefined> {
  const listed = await listedUpTo(storage, commonStart(paths.map(stemOf)), LISTED_FOR_EACH_SOURCE * paths.length);
  return listed && new Map(listed.map((entry) => [entry.path, entry]));
}

async function withSidecars(place: Place, listed?: Map<string, FileEntry>): Promise<Located | undefined> {
  const { storage } = place;
  const file = listed?.get(place.path) ?? (await storage.stat(place.path));
  if (!file) return undefined;
  const isShouted = /\.[A-Z0-9]+$/.test(file.path);
  const names = [...new Set(GDAL_SIDECARS.of(file.path))].filter((name) => !SIDECAR.rpc.test(name));
  const find = async (name: string): Promise<FileEntry | undefined> =>
    listed?.has(file.path) ? listed.get(name) : probe(storage, name);
  const found = await Promise.all(
    names.map(async (name) => (await find(name)) ?? (isShouted ? find(inCapitals(name)) : undefined)),
  );
  const entries = [file, ...found.filter((entry) => entry !== undefined)];
  const [own, ...sidecars] = await Promise.all(entries.map((entry) => withTrueSize(storage, entry)));
  return { storage, file: { ...own, sidecars } };
}

/** Each source with its sidecars, in the order of `names`. */
export async function findSources(vrt: Located, names: SourceName[]): Promise<Located[]> {
  const local = vrt.storage.localPath(vrt.file);
  const places = names.map((name) => (local ? onThisMachine(local, name) : inItsStorage(vrt, name)));
  const listings = new Map<string, ReturnType<typeof listedWith>>();
  const listingOf = (storage: Storage): ReturnType<typeof listedWith> => {
    if (!listings.has(storage.uri)) {
      const paths = places.filter((place) => place.storage.uri === storage.uri).map((place) => place.path);
      listings.set(storage.uri, listedWith(storage, paths));
    }
    return listings.get(storage.uri)!;
  };
  const found = await Promise.all(
    places.map(async (place) => withSidecars(place, local ? undefined : await listingOf(place.storage))),
  );
  const missing = names.filter((_, at) => !found[at]).map(({ file }) => file);
  if (missing.length === 0) return found as Located[];
  throw new InputError(
    `its source ${missing[0]} is missing${missing.length > 1 ? `, with ${missing.length - 1} more of its ${names.length}` : ''}`,
    'Put the source where the VRT names it, or make the VRT again.',
    'missing-sidecar',
  );
}
