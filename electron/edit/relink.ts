import path from 'node:path';
import type { CatalogType } from '../../shared/recipe/export-schema.ts';
import { isMember } from '../../shared/stac/archives.ts';
import { isEqual } from '../../shared/stac/changes.ts';
import { assetsOf, isObject, linksOf, type StacDocument, type StacLink } from '../../shared/stac/document.ts';
import { hrefFrom, hrefWithin, isRelative, isUrl } from '../../shared/stac/hrefs.ts';
import { link } from '../../shared/stac/layout.ts';
import { folderOf, isWithin } from '../documents/reader.ts';
import { tableTarget } from '../documents/tables.ts';
import { walk, type Node } from '../documents/tree.ts';

export interface Linking {
  type: CatalogType;
  /** Where the root's folder is served, for absolute links. */
  published?: string;
  /** True when the root stays part of whatever lies above it. */
  keepsAbove: boolean;
  keepsLinks?: boolean;
}

const asHref = (location: string): string => hrefFrom(undefined, location);

/** Relative where the two are on one disk or host. */
export function hrefBetween(from: string, to: string): string {
  const [origin] = /^\w+:\/\/[^/]*/.exec(from) ?? [];
  if (!origin) return hrefFrom(folderOf(from), to);
  if (!to.startsWith(`${origin}/`) || isMember(to)) return asHref(to);
  const relative = hrefFrom(folderOf(from).slice(origin.length) || '/', to.slice(origin.length));
  return isRelative(relative) ? relative : to;
}

/** Gives each document of a tree the links and hrefs that are right at its target. */
export class Relinker {
  private readonly byLocation = new Map<string, Node>();
  /** What every root link leads to. */
  private readonly top: string;

  constructor(
    private readonly root: Node,
    private readonly linking: Linking,
    /** New locations of assets, by owner and key. */
    private readonly moved = new Map<Node, Map<string, string>>(),
  ) {
    for (const node of walk(root)) this.byLocation.set(node.location, node);
    const ownRoot = linksOf(root.document).find(({ rel }) => rel === 'root')?.href;
    this.top = linking.keepsAbove && ownRoot ? root.reader.resolve(root.location, ownRoot) : root.target;
  }

  documentOf(node: Node): StacDocument {
    const { document } = node;
    const assets = assetsOf(document).map(([key, asset]) => {
      const table = node.tables?.find((each) => each.asset === key);
      const tableMoved = table && tableTarget(node, table) !== table.location ? tableTarget(node, table) : undefined;
      const moved = tableMoved ?? this.moved.get(node)?.get(key);
      const stays = !moved || (this.isSettled(node) && moved === node.reader.resolve(node.location, asset.href));
      return [key, { ...asset, href: stays ? this.rebased(node, asset.href) : this.structural(node, moved) }];
    });
    return {
      ...document,
      links: this.linking.keepsLinks ? document.links : node.isRow ? this.linksOfRow(node) : this.linksOf(node),
      ...(isObject(document.assets) && { assets: { ...document.assets, ...Object.fromEntries(assets) } }),
    };
  }

  /** The href of a location that holds from anywhere. */
  absolute(location: string): string {
    const [{ published }, folder] = [this.linking, folderOf(this.root.target)];
    return published && isWithin(folder, location)
      ? hrefWithin(published, location.slice(folder.length).replaceAll(path.sep, '/').replace(/^\//, ''))
      : asHref(location);
  }

  private structural(node: Node, target: string): string {
    return node.isRow || this.linking.type === 'ABSOLUTE_PUBLISHED'
      ? this.absolute(target)
      : hrefBetween(node.target, target);
  }

  /** An href that still names the same file from the node's target. */
  private rebased(node: Node, href: string): string {
    // Copied as it is, a remote document's /path or file: href would come to name a file on this machine.
    if (isUrl(node.location) && node.location !== node.target && /^([\\/]|file:|[a-z]:)/i.test(href))
      return asHref(node.reader.resolve(node.location, href));
    if (!isRelative(href) || folderOf(node.location) === folderOf(node.target)) return href;
    const location = node.reader.resolve(node.location, href);
    return this.linking.type === 'ABSOLUTE_PUBLISHED' ? asHref(location) : hrefBetween(node.target, location);
  }

  /** True for a document that stays where it is, under the same parent. Its links stay as they are written. */
  private isSettled({ location, target, isReattached, parent, asRead }: Node): boolean {
    const stays = target === location && parent?.target === parent?.location;
    return this.linking.keepsAbove && stays && !isReattached && asRead !== undefined;
  }

  private linksOfRow(node: Node): StacLink[] | undefined {
    if (node.target === node.location) return node.document.links;
    return linksOf(node.document).map((each) => ({ ...each, href: this.rebased(node, each.href) }));
  }

  private linksOf(node: Node): StacLink[] | undefined {
    const { type, keepsAbove } = this.linking;
    const old = linksOf(node.document);
    const wanted = new Map<string, StacLink>([['root', link('root', this.structural(node, this.top))]]);
    if (node.parent) wanted.set('parent', link('parent', this.structural(node, node.parent.target)));
    if (type === 'ABSOLUTE_PUBLISHED' || (type === 'RELATIVE_PUBLISHED' && node === this.root))
      wanted.set('self', link('self', this.absolute(node.target)));
    const isSettled = this.isSettled(node);
    if (isSettled) wanted.clear();
    const below = new Map(node.below.filter(({ isRow }) => !isRow).map((next) => [next.location, next]));
    for (const next of below.values())
      wanted.set(
        `below ${next.location}`,
        link(next.kind === 'Item' ? 'item' : 'child', this.structural(node, next.target)),
      );

    const kept = old.flatMap((each): StacLink[] => {
      const { rel, href } = each;
      const location = node.reader.resolve(node.location, href);
      const isBelow = rel === 'child' || rel === 'item';
      const key = isBelow ? `below ${location}` : rel;
      const next = isBelow ? below.get(location) : this.byLocation.get(location);
      const isGone = isBelow && !next && !node.unread?.has(location);
      if (isSettled && !isGone && (!next || next.target === location)) {
        wanted.delete(key);
        return [each];
      }
      const replacement = wanted.get(key);
      if (replacement && wanted.delete(key)) return [{ ...each, href: replacement.href }];
      const isStale = isBelow
        ? !node.unread?.has(location)
        : !isSettled && (rel === 'root' || rel === 'self' || (rel === 'parent' && !(keepsAbove && node === this.root)));
      const target = this.byLocation.get(location)?.target;
      return isStale ? [] : [{ ...each, href: target ? this.structural(node, target) : this.rebased(node, href) }];
    });
    const links = [...kept, ...wanted.values()];
    return isSettled && isEqual(links, old) ? node.document.links : links;
  }
}
