import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { kindOf, linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { readLocal } from '../storage/local.ts';
import { LIMITS } from '../../shared/limits.ts';
import { gunzipSync } from 'node:zlib';
import { absoluteUri, onThisSystem, withoutTemplates, withTokenApart } from '../storage/locations.ts';
import { readNamed } from '../storage/named.ts';

/** A location is an absolute path, a bucket URI with its key as it is, or a web URL. */

export const folderOf = (location: string): string =>
  isUrl(location) ? location.slice(0, location.lastIndexOf('/')) : path.dirname(location);
export const fileNameOf = (location: string): string =>
  isUrl(location) ? unescaped(location.split('?')[0].split('/').at(-1)!) : path.basename(location);
export const inside = (folder: string, ...names: string[]): string =>
  isUrl(folder) ? [folder.replace(/\/+$/, ''), ...names].join('/') : path.join(folder, ...names);

const originOf = (location: string): string | undefined => /^\w+:\/\/[^/]*/.exec(location)?.[0];

function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

/** A bucket gives an object that was stored with Content-Encoding: gzip as it is stored. */
function unzipped(bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.documentBytes });
  } catch {
    throw new InputError(
      `it is damaged, or unpacks past the limit of ${LIMITS.documentBytes / 1e6} MB`,
      'Get it again, or split it.',
    );
  }
}

/** Reads the documents of one catalog, and finds what their hrefs mean. */
export class Reader {
  readonly start: string;
  /** Where the start's folder is published, if its self link names another place. */
  published?: string;
  /** Hrefs whose files are to be read from elsewhere, such as the copy that was just uploaded. */
  readonly aliases = new Map<string, string>();
  private readonly access: Store;

  constructor(store: Store) {
    this.access = withTokenApart({ ...store, uri: absoluteUri(store.uri, process.cwd()) });
    this.start = this.access.uri;
  }

  /** True for an Azure account that a remote catalog names. It would be sent the credentials of the environment. */
  isStranger(uri: string): boolean {
    return isUrl(this.start) && uri.startsWith('blob:') && !this.isAtHome(uri);
  }

  /** True for a location on the same disks, bucket or host as the catalog. */
  isAtHome(location: string): boolean {
    return originOf(location) === originOf(this.start);
  }

  /** A token or key goes only to the host that it was given for. */
  storeOf(location: string): Store {
    const uri = withoutTemplates(location);
    if (this.isAtHome(uri)) return { ...this.access, uri };
    const { token: _token, account_key: _key, endpoint, ...general } = this.access;
    const isSameCloud = uri.slice(0, 3) === this.start.slice(0, 3) || !isUrl(this.start);
    return {
      ...general,
      uri,
      endpoint: isSameCloud ? endpoint : undefined,
      ...(this.isStranger(uri) && { anonymous: true }),
    };
  }

  async bytes(location: string): Promise<Uint8Array> {
    return unzipped(
      isUrl(location) ? await readNamed(this.storeOf(location)) : readLocal(location, LIMITS.documentBytes, 'it'),
    );
  }

  async document(location: string): Promise<StacDocument> {
    const document = parseJson(decodeText(await this.bytes(location))) as StacDocument;
    if (!kindOf(document))
      throw new InputError('it is not a STAC Item, Collection or Catalog', 'Check that it is the file you meant.');
    const self = location === this.start ? linksOf(document).find(({ rel }) => rel === 'self')?.href : undefined;
    if (self && (isUrl(self) || path.isAbsolute(self)) && folderOf(self) !== folderOf(location))
      this.published = folderOf(self);
    return document;
  }

  /** The location that an href in the document at `base` stands for. */
  resolve(base: string, href: string): string {
    if (this.aliases.has(href)) return this.aliases.get(href)!;
    if (isUrl(base)) {
      if (/^\s*(file|[a-z]):/i.test(href))
        throw new InputError(
          `it is remote, and names the local file ${href}`,
          'Copy the catalog to this machine, if you trust it.',
        );
      const isWeb = (isUrl(href) ? href : base).startsWith('http');
      if (isWeb) return isUrl(href) ? href : new URL(href, base).href;
      return isUrl(href)
        ? unescaped(href)
        : originOf(base) + path.posix.resolve(folderOf(base).slice(originOf(base)!.length) || '/', unescaped(href));
    }
    // A catalog that is about to be published, or has been moved, names its own files by their other address.
    const isOwn = this.published !== undefined && href.startsWith(`${this.published}/`);
    const own = isOwn ? this.onDisk(this.start, href.slice(this.published!.length + 1)) : undefined;
    if (own && fs.existsSync(own)) return own;
    if (/^file:/i.test(href)) return fileURLToPath(href);
    return isUrl(href) ? (href.startsWith('http') ? href : unescaped(href)) : this.onDisk(base, href);
  }

  /** Hrefs should be escaped, but pystac writes paths as they are. */
  private onDisk(base: string, href: string): string {
    const literal = onThisSystem(path.dirname(base), href);
    return href.includes('%') && !fs.existsSync(literal) ? path.resolve(path.dirname(base), unescaped(href)) : literal;
  }
}
