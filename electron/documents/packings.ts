import { isMemberHref, outermostOf } from '../../shared/stac/archives.ts';
import { assetsOf, type StacAsset } from '../../shared/stac/document.ts';
import type { Node } from './node.ts';

export const isArchiveAsset = ({ roles }: StacAsset): boolean =>
  Array.isArray(roles) && roles.includes('archive') && !roles.includes('data');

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
