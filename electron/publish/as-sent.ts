import { partsOfMemberHref } from '../../shared/stac/archives.ts';
import { assetsOf, isObject, linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { longIntegersIn } from '../../shared/stac/exact-numbers.ts';
import { hrefFrom, hrefWithin, isUrl, relativePath } from '../../shared/stac/hrefs.ts';
import { exactly } from '../documents/node.ts';
import { folderOf } from '../documents/reader.ts';
import type { Node } from '../documents/tree.ts';
import { fingerprint } from '../runtime/hash.ts';

/** The links that an API writes for itself. */
const STRUCTURAL = /^(self|root|parent|collection|child|items?|aggregate|aggregations|tiles|.*queryables|.*sortables)$/;
/** The links that some APIs add, to addresses of their own. */
const ADDED = /^(thumbnail|canonical)$/;
/** The times that some APIs set for themselves. */
const TIMESTAMP_FIELD = /^(properties\.)?(created|updated)$/;
/** The fields that servers write anew in a document that they take: they copy assets, mend rings, and keep extents and versions. */
export const REWRITTEN = /^(assets\..+\.href|links|stac_version|stac_extensions|geometry|bbox|extent|summaries)$/;
/** The fields that servers add for their own bookkeeping. */
const OWN_FIELD = /^(created|updated|published|_.*|msft:.*)$/;
/** The assets that servers with a tiler add. */
const OWN_ASSET = /^(thumbnail|rendered_preview|tilejson)$/;
/** The fields of a Collection that only its author gives. Servers work out many of the others. */
const AUTHORED = ['title', 'keywords', 'providers'];
const TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d{1,3})?(\d*)(Z|[+-]\d\d:?\d\d)$/i;
/** A database may round a coordinate past a tenth of a millimetre. */
const COORDINATE_DECIMALS = 9;

/** An href that means the same from anywhere. A file in a catalog that has a public address gets that. */
function absolute({ reader, location }: Node, href: string): string {
  if (isUrl(href)) return href;
  const target = reader.resolve(location, href);
  const within =
    reader.published && isUrl(reader.published) && !isUrl(target) && relativePath(folderOf(reader.start), target);
  return within && !within.startsWith('..')
    ? hrefWithin(reader.published!, within.replace(/^\.\//, ''))
    : hrefFrom(undefined, target);
}

export function isLocal(href: string): boolean {
  const stored = partsOfMemberHref(href)?.archive ?? href;
  return !isUrl(stored) || stored.startsWith('file:');
}

export function asSent(node: Node, collection?: string): StacDocument {
  const { document } = node;
  // An asset with no href is sent too, so that the API is not taken to hold an Item that has lost it.
  const assets = { ...document.assets };
  for (const [key, asset] of assetsOf(document)) {
    assets[key] = { ...asset, href: absolute(node, asset.href) };
    // A local table of the Items is how this catalog keeps them, and the API serves those itself.
    const isMirror =
      node.kind === 'Collection' && Array.isArray(asset.roles) && asset.roles.includes('collection-mirror');
    if (isMirror && isLocal(assets[key].href)) delete assets[key];
  }
  const isBare = node.kind === 'Collection' && Object.keys(assets).length === 0;
  return {
    ...document,
    ...(collection && { collection }),
    ...(isObject(document.assets) && { assets: isBare ? undefined : assets }),
    links: linksOf(document).flatMap((link) =>
      STRUCTURAL.test(link.rel) ? [] : [{ ...link, href: absolute(node, link.href) }],
    ),
  };
}

/** The JSON of what `asSent` gave, with the digits of integers that JavaScript rounds. Few documents have any. */
export function jsonOf(node: Node, document: StacDocument): string {
  const json = JSON.stringify(document);
  return longIntegersIn([node.text ?? '']).size > 0 ? exactly(node, json) : json;
}

/** A document without the differences that storing makes: keys are reordered, nulls and empty values dropped, and times respelt. */
function canonical(value: unknown, isPlace = false): unknown {
  if (typeof value === 'number') return isPlace ? Number(value.toFixed(COORDINATE_DECIMALS)) : value;
  if (value === '') return undefined;
  if (typeof value === 'string') {
    const time = TIME.exec(value);
    return time ? `${Date.parse(value)} ${time[2].slice(0, 3).padEnd(3, '0')}` : value;
  }
  if (Array.isArray(value)) return value.length > 0 ? value.map((each) => canonical(each, isPlace) ?? null) : undefined;
  if (!isObject(value)) return value ?? undefined;
  const entries = Object.keys(value)
    .toSorted()
    .map((key) => [key, canonical(value[key], key === 'coordinates' || key === 'bbox')])
    .filter(([, each]) => each !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The same for a document and for what an API gives back for it. Links are served as seen from its `base`. */
function comparable(document: StacDocument, base: URL): unknown {
  const links = linksOf(document)
    .filter(
      ({ rel, href }) => !STRUCTURAL.test(rel) && !(ADDED.test(rel) && href.startsWith(`${base.href}collections/`)),
    )
    .map((link) => ({ ...link, href: URL.canParse(link.href, base.href) ? new URL(link.href, base).href : link.href }));
  const extensions = Array.isArray(document.stac_extensions) ? document.stac_extensions.toSorted() : undefined;
  return canonical({ ...document, links, stac_extensions: extensions }) ?? {};
}

export const digestOf = (document: StacDocument, base: URL): string =>
  fingerprint(JSON.stringify(comparable(document, base)));

function lacking(held: unknown, sent: unknown, path: string, except?: RegExp): string | undefined {
  if (TIMESTAMP_FIELD.test(path) || except?.test(path)) return undefined;
  if (path === 'links' && Array.isArray(sent) && Array.isArray(held))
    return sent.every((link) => held.some((other) => !lacking(other, link, 'link'))) ? undefined : path;
  if (typeof sent !== 'object' || sent === null) return held === sent ? undefined : path;
  if (typeof held !== 'object' || held === null) return path;
  if (Array.isArray(sent) && sent.length !== (held as unknown[]).length) return path;
  for (const [key, value] of Object.entries(sent)) {
    const field = lacking((held as Record<string, unknown>)[key], value, path ? `${path}.${key}` : key, except);
    if (field) return field;
  }
  return undefined;
}

/** The first field of a document that was sent which the API's version lacks, or has with another value. */
export const fieldLackingIn = (
  held: StacDocument,
  sent: StacDocument,
  base: URL,
  except?: RegExp,
): string | undefined => lacking(comparable(held, base), comparable(sent, base), '', except);

const keysBeyond = (held: object = {}, sent: object = {}): string[] =>
  Object.keys(held).filter((key) => !Object.hasOwn(sent, key) && !OWN_FIELD.test(key));

/** The first field that the API's version has beyond what was sent, of those that a server does not add by itself. */
export function fieldLeftIn(stored: StacDocument, document: StacDocument, base: URL): string | undefined {
  const [held, sent] = [stored, document].map((each) => comparable(each, base) as StacDocument);
  if (sent.type === 'Collection')
    return keysBeyond(held, sent).find((key) => AUTHORED.includes(key) && held[key] !== held.id);
  const isInstant = (key: string): boolean =>
    /^(start|end)_datetime$/.test(key) && held.properties?.[key] === sent.properties?.datetime;
  const properties = keysBeyond(held.properties, sent.properties).filter((key) => !isInstant(key));
  const assets = keysBeyond(held.assets, sent.assets).filter((key) => !OWN_ASSET.test(key));
  // A server that has copied an asset describes its copy.
  const ofAssets = assetsOf(sent).flatMap(([key, asset]) =>
    held.assets?.[key]?.href === asset.href
      ? keysBeyond(held.assets[key], asset).map((field) => `${key}.${field}`)
      : [],
  );
  return [
    ...properties.map((key) => `properties.${key}`),
    ...[...assets, ...ofAssets].map((key) => `assets.${key}`),
  ][0];
}

/** The digest of each form in which a stored document may have been sent, since some servers add timestamps of their own. */
export function digestsOfStored(document: StacDocument, base: URL): string[] {
  const fields = document.properties ?? document;
  const addedFields = [[], ['updated'], ['created', 'updated']].filter(
    (keys) => keys.length === 0 || keys[0] in fields,
  );
  return addedFields.map((keys) => {
    const rest = Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));
    return digestOf(document.properties ? { ...document, properties: rest } : rest, base);
  });
}
