import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { LIMITS } from '../../shared/limits.ts';
import { InputError } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { isMember } from '../../shared/stac/archives.ts';
import { kindOf, linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { decodePath, hrefWithin, isUrl, isWebUrl, nameInHref } from '../../shared/stac/hrefs.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { unzipped } from '../storage/common/storage.ts';
import { readLocal } from '../storage/local/local.ts';
import { absoluteUri, memberUriOf, onThisSystem, withoutTemplates, withTokenApart } from '../storage/locations.ts';
import { readNamed } from '../storage/named.ts';
import { openStorage, parentOf } from '../storage/open.ts';

// A location is an absolute path, a bucket URI with its key as it is, or a web URL.

export const folderOf = (location: string): string =>
  isUrl(location) ? location.slice(0, location.lastIndexOf('/')) : path.dirname(location);
export const fileNameOf = (location: string): string =>
  isUrl(location) ? nameInHref(location) : path.basename(location);
export const inside = (folder: string, ...names: string[]): string =>
  isUrl(folder) ? hrefWithin(folder, names.join('/')) : path.join(folder, ...names);

export const isWithin = (folder: string, location: string): boolean =>
  location.startsWith(isUrl(folder) ? `${folder}/` : path.join(folder, path.sep));

const originOf = (location: string): string | undefined => /^\w+:\/\/[^/]*/.exec(location)?.[0];

/** Reads the documents of one catalog, and finds what their hrefs mean. */
export class Reader {
  readonly start: string;
  /** Where the start's folder is published, if its self link names another place. */
  published?: string;
  /** Hrefs whose files are to be read from elsewhere, such as the copy that was just uploaded. */
  readonly aliases = new Map<string, string>();
  private readonly access: Store;
  /** The unescaped form of each bucket key that looks percent-encoded. */
  private readonly unescaped = new Map<string, string>();

  constructor(store: Store) {
    this.access = withTokenApart({ ...store, uri: absoluteUri(store.uri, process.cwd()) });
    this.start = this.access.uri;
  }

  /** True for an Azure account that a remote catalog names. That account would be sent the credentials of the environment. */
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
    return isUrl(location) || isMember(location)
      ? readNamed(this.storeOf(await this.settled(location)))
      : unzipped(readLocal(location, LIMITS.documentBytes, 'it'), LIMITS.documentBytes);
  }

  /** Some catalogs percent-encode a bucket's keys. The key as written is meant, unless only the other exists. */
  async settled(location: string): Promise<string> {
    const other = this.unescaped.get(location);
    if (!other) return location;
    const exists = async (uri: string): Promise<boolean> => {
      const { store, name } = parentOf(this.storeOf(uri));
      return Boolean(await (await openStorage(store)).stat(name).catch(() => undefined));
    };
    return !(await exists(location)) && (await exists(other)) ? other : location;
  }

  async document(location: string): Promise<StacDocument> {
    return (await this.documentWithText(location)).document;
  }

  async documentWithText(location: string): Promise<{ document: StacDocument; text: string }> {
    const text = decodeText(await this.bytes(location));
    const document = parseJson(text) as StacDocument;
    if (!kindOf(document))
      throw new InputError(
        'it is not a STAC Item, Collection or Catalog',
        'Check that it is the file you meant.',
        'not-stac',
      );
    const self = location === this.start ? linksOf(document).find(({ rel }) => rel === 'self')?.href : undefined;
    if (self && (isUrl(self) || path.isAbsolute(self)) && folderOf(self) !== folderOf(location))
      this.published = folderOf(self);
    return { document, text };
  }

  /** The location that an href in the document at `base` stands for. */
  resolve(base: string, href: string): string {
    if (this.aliases.has(href)) return this.aliases.get(href)!;
    const member = memberUriOf(href, (archive) => this.resolve(base, archive));
    if (member) return member;
    if (isUrl(base)) {
      if (/^\s*(file|[a-z]):/i.test(href))
        throw new InputError(
          `it is remote, and names the local file ${href}`,
          'Copy the catalog to this machine, if you trust it.',
          'untrusted-input',
        );
      const isWeb = (isUrl(href) ? href : base).startsWith('http');
      if (isWeb) return isUrl(href) ? href : new URL(href.replace(/%(?![\da-f]{2})/gi, '%25'), base).href;
      return this.inBucket(base, href);
    }
    // A catalog that is about to be published, or has been moved, names its own files by their other address.
    const isOwn = this.published !== undefined && href.startsWith(`${this.published}/`);
    const own = isOwn ? this.onDisk(this.start, href.slice(this.published!.length + 1)) : undefined;
    if (own && fs.existsSync(own)) return own;
    if (/^file:/i.test(href)) return fileURLToPath(href);
    return isWebUrl(href) ? href : isUrl(href) ? this.inBucket(base, href) : this.onDisk(base, href);
  }

  private inBucket(base: string, href: string): string {
    const origin = originOf(base) ?? '';
    const [literal, other] = [href, decodePath(href)].map((each) =>
      isUrl(each) ? each : origin + path.posix.resolve(folderOf(base).slice(origin.length) || '/', each),
    );
    if (other !== literal) this.unescaped.set(literal, other);
    return literal;
  }

  /** Some catalogs percent-encode paths. The path as written is meant, unless only the other exists. */
  private onDisk(base: string, href: string): string {
    const literal = onThisSystem(path.dirname(base), href);
    if (!href.includes('%') || fs.existsSync(literal)) return literal;
    const other = path.resolve(path.dirname(base), decodePath(href));
    return fs.existsSync(other) ? other : literal;
  }
}
