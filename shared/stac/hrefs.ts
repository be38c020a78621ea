/**
 * Only a web URL is percent-encoded. pystac, rasterio and GDAL take a path or a bucket's key as it stands, so an escape
 * there would name another file.
 */

import { hrefOfMember, insideOf, isMemberHref, outermostOf, partsOfMemberHref } from './archives.ts';

/** Escapes what a web URL's path cannot hold. Accented letters can stand as they are. */
export function encodePath(path: string): string {
  return path.replace(/[^\w\-.~!$&'()*+,;=:@/\u00a0-\uffff]/g, encodeURIComponent);
}

/** Undoes escapes, and leaves any other percent sign as it is. */
export function decodePath(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(location);
}

export const isWebUrl = (location: string): boolean => /^https?:\/\//i.test(location);

/** True for an href that is relative to its document, having no scheme, drive or root. */
export const isRelative = (href: string): boolean => !/^([a-z][a-z\d+.-]*:|[\\/#])/i.test(href);

/** The characters at which pystac cuts a relative href short, though not an absolute one. */
export const ENDS_RELATIVE_HREF = /[#?;]/g;

/** The URI of a path within a folder, a bucket or a web site. */
export function uriWithin(base: string, path: string): string {
  // S3, which may be behind any web address, reads a bare `+` as a space.
  const rest = isWebUrl(base) ? encodePath(path).replaceAll('+', '%2B') : path;
  return `${base.replace(/[\\/]+$/, '')}/${rest}`;
}

/** The href of such a path, which for a member of an archive is GDAL's name. */
export const hrefWithin = (base: string, path: string): string => hrefFrom(undefined, uriWithin(base, path));

/** The last part of an href or a path, as its file is named. GDAL's name for a gzipped file means what it unpacks to. */
export function nameInHref(href: string): string {
  const parts = href.startsWith('/vsigzip/') ? partsOfMemberHref(href) : undefined;
  if (parts) return nameInHref(parts.archive + parts.inside);
  return isWebUrl(href)
    ? decodePath(href.split('?')[0].split('/').at(-1)!)
    : href.split(isUrl(href) || href.startsWith('/') ? '/' : /[\\/]/).at(-1)!;
}

/** An absolute POSIX path with no empty segment. */
const PLAIN_PATH = /^(?:\/[^/]+)+$/;
const SLASH = '/'.charCodeAt(0);

/** A path's root, which on Windows is a drive or a share, and the names below it. */
function partsOf(location: string): { root: string; names: string[] } {
  const plain = location.replace(/^\\\\[?.]\\(UNC\\)?/i, (_, share) => (share ? '\\\\' : ''));
  const [root = ''] = /^[a-z]:|^\\\\[^\\/]+[\\/][^\\/]+/i.exec(plain) ?? [];
  const names = plain.slice(root.length).split(location.startsWith('/') ? '/' : /[\\/]/);
  return { root: root.replaceAll('\\', '/'), names: names.filter(Boolean) };
}

/** The relative path from a folder to a file, both absolute. Undefined where they are on different drives or shares. */
export function relativePath(folder: string, target: string): string | undefined {
  if (PLAIN_PATH.test(folder) && PLAIN_PATH.test(target)) return plainRelativePath(`${folder}/`, target);
  const [from, to] = [partsOf(folder), partsOf(target)];
  if (from.root.toLowerCase() !== to.root.toLowerCase()) return undefined;
  let shared = 0;
  while (shared < from.names.length && from.names[shared] === to.names[shared]) shared++;
  return ('../'.repeat(from.names.length - shared) || './') + to.names.slice(shared).join('/');
}

/**
 * A fast `relativePath` that does not split the paths, since every Item has several hrefs. `folder` ends with a slash.
 */
function plainRelativePath(folder: string, target: string): string {
  let shared = 0;
  let at = 0;
  for (; at < folder.length && folder.charCodeAt(at) === (at === target.length ? SLASH : target.charCodeAt(at)); at++)
    if (folder.charCodeAt(at) === SLASH) shared = at + 1;
  let up = '';
  for (; at < folder.length; at++) if (folder.charCodeAt(at) === SLASH) up += '../';
  return (up || './') + target.slice(shared);
}

/**
 * The href by which a document in `folder` reaches `target`. Both arguments are absolute paths or URLs. GDAL's name for a
 * member of an archive is never relative, since no reader would resolve it.
 */
export function hrefFrom(folder: string | undefined, target: string): string {
  const place = outermostOf(target);
  if (place) {
    const member = isWebUrl(target) ? decodePath(place.member) : place.member;
    return hrefOfMember(insideOf(place.archive) + member, (archive) => hrefFrom(undefined, archive));
  }
  if (isUrl(target) || isRelative(target) || isMemberHref(target)) return target;
  const relative = folder === undefined || isUrl(folder) ? undefined : relativePath(folder, target);
  if (relative && relative.search(ENDS_RELATIVE_HREF) < 0) return relative;
  const { root, names } = partsOf(target);
  return `${root}/${names.join('/')}`;
}
