/**
 * How the members of archives are named. In a path or a URI, `!` after an archive's name makes it a folder, as in
 * `scene.tar!/B1.TIF`, and a gzipped file is a folder of one member: `rain.nc.gz!/rain.nc`. A catalog has GDAL's
 * names instead, like `/vsitar//data/scene.tar/B1.TIF`.
 */

export type ArchiveKind = 'zip' | 'tar' | 'tar.gz' | 'gzip';

const ENDING = String.raw`\.(?:zip|tar\.gz|tgz|tar|gz)`;
const ARCHIVE_NAME = new RegExp(`(?<=[^/])${ENDING}$`, 'i');
/** The `!` that follows an archive's name. */
const MARK = new RegExp(String.raw`(?<=[^/\\]${ENDING})!(?=[/\\]|$)`, 'gi');

const KINDS: Record<ArchiveKind, { prefix: string; type: string }> = {
  zip: { prefix: '/vsizip/', type: 'application/zip' },
  tar: { prefix: '/vsitar/', type: 'application/x-tar' },
  'tar.gz': { prefix: '/vsitar/', type: 'application/gzip' },
  gzip: { prefix: '/vsigzip/', type: 'application/gzip' },
};

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

export function archiveKindOf(path: string): ArchiveKind | undefined {
  const ending = ARCHIVE_NAME.exec(path)?.[0].slice(1).toLowerCase();
  return ending === 'gz' ? 'gzip' : ending === 'tgz' ? 'tar.gz' : (ending as ArchiveKind | undefined);
}

export const archiveTypeOf = (archive: string): string => KINDS[archiveKindOf(archive)!].type;

/** An archive's path without its ending, which is the folder, or the one file, that unpacking it gives. */
export const archiveStemOf = (archive: string): string => archive.replace(ARCHIVE_NAME, '');

/** The folder of an archive's members. */
export const insideOf = (archive: string): string => `${archive}!/`;

/** The path of the one member of a gzipped file. */
export const soleMemberOf = (archive: string): string =>
  insideOf(archive) + archiveStemOf(archive).replace(/^.*[\\/]/s, '');

const marksIn = (path: string): number[] =>
  path.includes('!') ? [...path.matchAll(MARK)].map(({ index }) => index) : [];

/** How many archives lie around a path. */
export const nestingOf = (path: string): number => marksIn(path).length;

export const isMember = (path: string): boolean => nestingOf(path) > 0;

export interface MemberPath {
  archive: string;
  /** The path within the archive, with forward slashes. Empty for the archive's root. */
  member: string;
}

const cutAt = (path: string, mark: number | undefined): MemberPath | undefined =>
  mark === undefined ? undefined : { archive: path.slice(0, mark), member: path.slice(mark + 2).replaceAll('\\', '/') };

/** The archive that directly holds a path. Undefined for a path in no archive. */
export const innermostOf = (path: string): MemberPath | undefined => cutAt(path, marksIn(path).at(-1));

/** The archive around a path that is itself a file of a disk or a bucket. */
export const outermostOf = (path: string): MemberPath | undefined => cutAt(path, marksIn(path)[0]);

/** The file of a disk or a bucket that has a path's bytes: its outermost archive, or else the path itself. */
export const storedFileOf = (path: string): string => outermostOf(path)?.archive ?? path;

/** A path with each gzipped file under the name that it has unpacked, by which its sidecars know it. */
export function asGunzipped(path: string): string {
  const place = innermostOf(path);
  if (!place) return path;
  const archive = asGunzipped(place.archive);
  return archiveKindOf(archive) === 'gzip' ? folderOf(archive) + place.member : insideOf(archive) + place.member;
}

/**
 * The path that a member has once its archives are unpacked, each into a folder of its own name. Patterns, filters and
 * ids go by this, so that packing a delivery changes none of them. An archive that holds such a folder already, as
 * `S2A.zip` holds `S2A.SAFE`, adds no second one.
 */
export function asUnpacked(path: string): string {
  const place = innermostOf(path);
  if (!place) return path;
  const [stem, { member }] = [archiveStemOf(asUnpacked(place.archive)), place];
  if (member === '') return stem;
  const [name, [top, ...below]] = [stem.slice(folderOf(stem).length), member.split('/')];
  const isNamedAlike = top === name || (below.length > 0 && top.replace(/\.[^.]*$/, '') === name);
  return isNamedAlike || archiveKindOf(place.archive) === 'gzip' ? folderOf(stem) + member : `${stem}/${member}`;
}

/** A file's absolute path or URL as GDAL names it. */
export function gdalPath(href: string): string {
  if (/^https?:/.test(href)) return `/vsicurl/${href}`;
  const [, scheme, rest] = /^(s3|gs):\/\/(.*)$/s.exec(href) ?? [];
  return scheme ? `/vsi${scheme}/${rest}` : href;
}

/** A file's href, which for a member is GDAL's name for it. `hrefOfFile` is asked only of files that are no members. */
export function hrefOfMember(path: string, hrefOfFile: (path: string) => string): string {
  const place = innermostOf(path);
  if (!place) return hrefOfFile(path);
  const kind = archiveKindOf(place.archive)!;
  const archive = gdalPath(hrefOfMember(place.archive, hrefOfFile));
  if (/^@\d+_\d+$/.test(place.member) && kind.startsWith('tar'))
    return `/vsisubfile/${place.member.slice(1)},${kind === 'tar' ? '' : KINDS.gzip.prefix}${archive}`;
  const { prefix } = KINDS[kind];
  if (kind === 'gzip') return prefix + archive;
  // GDAL would take the first zip in the name for the one that is meant.
  const marked = archive.includes(prefix) ? `{${archive}}` : archive;
  return prefix + marked + (place.member && `/${place.member}`);
}

/** A name for a tar's member that is made of its place in the tar. */
export const nameOfBytes = (offset: number, size: number): string => `@${offset}_${size}`;

const BYTES_OF_TAR = /^\/vsisubfile\/(\d+_\d+),(?:\/vsigzip\/(.*\.(?:tar\.gz|tgz))|(.*\.tar))$/is;

export const isMemberHref = (href: string): boolean => /^\/vsi(zip|tar|gzip)\//.test(href) || BYTES_OF_TAR.test(href);

/**
 * The href of the outermost archive in one of GDAL's names, and what follows that href in the member's URI. Undefined
 * for any other href. `isFolder` tells a folder that only has an archive's name.
 */
export function partsOfMemberHref(
  href: string,
  isFolder: (href: string) => boolean = () => false,
): { archive: string; inside: string } | undefined {
  if (BYTES_OF_TAR.test(href)) return partsOfMemberHref(href.replace(BYTES_OF_TAR, '/vsitar/$2$3/@$1'), isFolder);
  const [all = ''] = /^(\/vsi(zip|tar|gzip)\/\{?)+/.exec(href) ?? [];
  const prefixes = all.match(/\/vsi\w+\//g)?.reverse() ?? [];
  const [first, ...names] = href
    .slice(all.length)
    .replace(/^\/vsicurl\//, '')
    .replace(/^\/vsi(s3|gs)\//, '$1://')
    .replace(new RegExp(String.raw`(${ENDING})\}(?=/|$)`, 'gi'), '$1')
    .split('/');
  let uri = first;
  let archive: string | undefined;
  for (const prefix of prefixes) {
    const fits = (): boolean =>
      KINDS[archiveKindOf(uri)!]?.prefix === prefix && (archive !== undefined || !isFolder(uri));
    while (!fits() && names.length > 0) uri += `/${names.shift()}`;
    if (!fits()) return undefined;
    archive ??= uri;
    uri = prefix === KINDS.gzip.prefix ? soleMemberOf(uri) : `${uri}!`;
  }
  return archive === undefined ? undefined : { archive, inside: [uri.slice(archive.length), ...names].join('/') };
}
