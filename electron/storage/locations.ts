import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { archiveKindOf, isMemberHref, partsOfMemberHref, soleMemberOf } from '../../shared/stac/archives.ts';
import { encodePath, isUrl, isWebUrl } from '../../shared/stac/hrefs.ts';

/** A path that was written on Windows works elsewhere too, unless a file really has a backslash in its name. */
export function onThisSystem(base: string, written: string): string {
  const literal = path.resolve(base, written);
  return written.includes('\\') && !fs.existsSync(literal)
    ? path.resolve(base, written.replaceAll('\\', '/'))
    : literal;
}

/**
 * Escapes templates in a URL that was read from a file, whose query must not be able to name one of the user's secrets.
 */
export const withoutTemplates = (location: string): string =>
  isUrl(location) ? location.replaceAll('${{', '$%7B%7B') : location;

const isLocalFolder = (location: string): boolean =>
  !isUrl(location) && fs.existsSync(location) && fs.statSync(location).isDirectory();

/** The URI of the member that one of GDAL's names means, given what `resolve` makes of its archive's href. */
export function memberUriOf(href: string, resolve: (archive: string) => string): string | undefined {
  const parts = isMemberHref(href) ? partsOfMemberHref(href, isLocalFolder) : undefined;
  if (!parts) return undefined;
  const archive = resolve(parts.archive);
  // A gzipped file's member is spelled as that file is.
  const startOf = archiveKindOf(archive) === 'gzip' ? soleMemberOf : String;
  const rest = (parts.archive + parts.inside).slice(startOf(parts.archive).length);
  return startOf(archive) + (isWebUrl(archive) ? encodePath(rest) : rest);
}

/** A URL as it is; anything else as an absolute path, starting from `base`. */
export function absoluteUri(location: string, base: string): string {
  const member = memberUriOf(location, (archive) => absoluteUri(archive, base));
  if (member) return member;
  if (location.startsWith('file://')) return fileURLToPath(location);
  return isUrl(location) ? location : onThisSystem(base, location.replace(/^~(?=$|[\\/])/, os.homedir()));
}

/** Moves the query of a signed URL into `token`, so that the URI is safe to show and to publish. */
export function withTokenApart<T extends Store>(store: T): T {
  const [, uri, token] = /^((?:https?|blob):\/\/[^?]*)\?(.*)$/s.exec(store.uri) ?? [];
  return uri ? { ...store, uri, token } : store;
}
