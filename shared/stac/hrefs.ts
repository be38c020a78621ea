/** Escapes what an IRI's path cannot hold. Accented letters can stand as they are. */
export function encodePath(path: string): string {
  return path.replace(/[^\w\-.~!$&'()*+,;=:@/\u00a0-\uffff]/g, encodeURIComponent);
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(location);
}

/** The href by which a document in `folder` reaches `target`. Each is an absolute path or a URL. */
export function hrefFrom(folder: string | undefined, target: string): string {
  if (isUrl(target)) return target;
  const separator = target.startsWith('/') ? '/' : /[\\/]/;
  const to = target.split(separator);
  const from =
    folder === undefined || isUrl(folder) ? [] : folder.split(separator).filter((part, i) => part !== '' || i === 0);
  if (from[0] !== to[0]) return encodePath(to[0] === '' ? to.join('/') : `file:///${to.join('/')}`);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return encodePath((shared === from.length ? './' : '../'.repeat(from.length - shared)) + to.slice(shared).join('/'));
}
