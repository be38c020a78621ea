import { DOMParser, type Document, type Element } from '@xmldom/xmldom';
import { assertNoEntities } from './limits.ts';
import { InputError, messageOf } from './problem.ts';

export type { Element as XmlElement };

export interface ParsedXml {
  document: Document;
  /** The first breach of XML's rules that the parser read past, such as an attribute without quotes. */
  flaw?: string;
}

/** The parser's complaints about a bare `&` or an odd character, which it keeps as they are written. */
const HARMLESS = /^entity not|^EntityRef|^Unicode replacement character/;
/** A CDATA section, a comment, the XML declaration, or an entity that XML does not define. */
const REPAIRABLE =
  /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|^<\?xml\s[^>]*\?>|&(?!(?:lt|gt|amp|quot|apos);)[A-Za-z]\w{1,31};/g;
const PREFIX = /[<\s]([A-Za-z_][\w.-]*):(?=[A-Za-z_])/g;
const LONGEST_DETAIL = 120;

export function malformedXml(name: string, detail: string): InputError {
  return new InputError(
    `${name} is not well-formed XML (${detail})`,
    'Correct it, or copy or download it again if it is cut short.',
    'malformed-xml',
  );
}

/** An entity of HTML as character references. Any other entity is returned as it is. */
function referencesFor(entity: string): string {
  const html = new DOMParser({ onError: () => undefined }).parseFromString(`<p>${entity}</p>`, 'text/html');
  const text = html.documentElement!.textContent!;
  return text === entity ? entity : Array.from(text, (character) => `&#${character.codePointAt(0)};`).join('');
}

/**
 * Mends what providers get wrong and a strict parser refuses: HTML's entities like `&deg;`, rows of dashes in comments,
 * and a faulty declaration, whose encoding has been applied already. Every line keeps its number.
 */
function repaired(xml: string): string {
  const entities = new Map<string, string>();
  return xml.replace(REPAIRABLE, (found) => {
    if (found.startsWith('&')) return entities.get(found) ?? entities.set(found, referencesFor(found)).get(found)!;
    if (found.startsWith('<?')) return found.replace(/[^\n]/g, '');
    const isComment = found.startsWith('<!--') && found.endsWith('-->');
    return isComment ? `<!--${found.slice(4, -3).replace(/-(?=-|$)/g, ' ')}-->` : found;
  });
}

/** A namespace for each prefix, which holds where the file declares none, as a fragment of a larger file may not. */
function fallbackNamespaces(xml: string): Record<string, string> {
  const prefixes = new Set(Array.from(xml.matchAll(PREFIX), ([, prefix]) => prefix));
  return Object.fromEntries(
    [...prefixes].filter((prefix) => !/^xml(ns)?$/.test(prefix)).map((prefix) => [prefix, `undeclared:${prefix}`]),
  );
}

/** Throws for XML that is cut short, whose tags do not match, or that declares entities. `name` starts the message. */
export function parseXml(
  xml: string,
  name: string,
  refusal = (detail: string): InputError => malformedXml(name, detail),
): ParsedXml {
  assertNoEntities(name, xml);
  let flaw: string | undefined;
  let fatal: string | undefined;
  const parser = new DOMParser({
    xmlns: fallbackNamespaces(xml),
    onError(level, message, { locator }: { locator?: { lineNumber?: number } }) {
      const detail = `line ${locator?.lineNumber || 1}: ${message.replace(/\s+/g, ' ').slice(0, LONGEST_DETAIL)}`;
      if (level === 'fatalError') fatal ??= detail;
      else if (!HARMLESS.test(message)) flaw ??= detail;
    },
  });
  try {
    const document = parser.parseFromString(repaired(xml.trimStart()), 'text/xml');
    return { document, flaw };
  } catch (error) {
    throw refusal(fatal ?? messageOf(error));
  }
}

export function childElementsOf(parent: Element): Element[] {
  const children: Element[] = [];
  for (let node = parent.firstChild; node; node = node.nextSibling)
    if (node.nodeType === node.ELEMENT_NODE) children.push(node as Element);
  return children;
}

/** An element's own text, without its children's. Each run of text is trimmed, but CDATA is kept as it is written. */
export function ownTextOf(element: Element): string {
  let text = '';
  let run = '';
  for (let node = element.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === node.TEXT_NODE) run += node.nodeValue;
    else if (node.nodeType !== node.COMMENT_NODE) {
      text += run.trim() + (node.nodeType === node.CDATA_SECTION_NODE ? node.nodeValue : '');
      run = '';
    }
  }
  return text + run.trim();
}
