import { isMember, isMemberHref, outermostOf } from '../../shared/stac/archives.ts';
import { assetsOf, type StacAsset } from '../../shared/stac/document.ts';
import { nameOf } from '../storage/common/storage.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import type { Node } from './node.ts';
import { fileNameOf, type Reader } from './reader.ts';

export const isArchiveAsset = ({ roles }: StacAsset): boolean =>
  Array.isArray(roles) && roles.includes('archive') && !roles.includes('data');

/** The name for a copy of the file at a location. A member's location need not end in its name, so its archive is asked. */
export async function copyNameAt(reader: Reader, location: string): Promise<string> {
  if (!isMember(location)) return fileNameOf(location);
  const { store, name } = parentOf(reader.storeOf(location));
  // Whatever reads the member next reports why it cannot be had.
  const entry = await (await openStorage(store)).stat(name).catch(() => undefined);
  return nameOf(entry?.path ?? name);
}

/** The keys of the assets that are members, by the location of the archive that holds them. */
export function membersByArchive({ document, reader, location }: Node): Map<string, string[]> {
  const members = new Map<string, string[]>();
  for (const [key, { href }] of assetsOf(document)) {
    const archive = isMemberHref(href) && outermostOf(reader.resolve(location, href))?.archive;
    if (archive) members.set(archive, [...(members.get(archive) ?? []), key]);
  }
  return members;
}

/**
 * The assets that only say which archive other assets lie in, each with the keys of those members. Whatever unpacks
 * the members leaves such an asset out, since a copy of the archive would hold them again, and those of other Items too.
 */
export function packingsOf(node: Node): Map<string, string[]> {
  const members = membersByArchive(node);
  if (members.size === 0) return members;
  return new Map(
    assetsOf(node.document).flatMap(([key, asset]): [string, string[]][] => {
      const keys = isArchiveAsset(asset) && members.get(node.reader.resolve(node.location, asset.href));
      return keys ? [[key, keys]] : [];
    }),
  );
}

/** Removes from `assets` each of the `packings` whose members have all been unpacked. */
export function leaveOutEmptied(
  assets: Record<string, StacAsset>,
  packings: Map<string, string[]>,
  isUnpacked: (key: string) => boolean,
): void {
  for (const [key, members] of packings) if (members.every(isUnpacked)) delete assets[key];
}
