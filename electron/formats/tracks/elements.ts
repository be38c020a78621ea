import { Parser } from 'saxen';
import { assertNoEntities, LIMITS, tooDeep } from '../../../shared/limits.ts';
import { damaged } from '../../datasets/format.ts';
import { encodingShownBy, textOf, WESTERN } from '../shapes/text.ts';

/** Hears of a document's elements. `path` has the names from the root to the element, without their prefixes. */
export interface ElementListener {
  open(path: string[], attribute: (name: string) => string | undefined): void;
  /** `text` is what follows the element's last child, which is all of it where it has none. */
  close(path: string[], text: string): void;
}

/** Reads XML of any size in flat memory. `listenerFor` is given the name of the root. */
export async function readElements(
  pieces: AsyncIterable<Uint8Array>,
  listenerFor: (root: string) => ElementListener,
): Promise<void> {
  const [parser, path] = [new Parser(), [] as string[]];
  let listener: ElementListener | undefined;
  let text = '';
  parser.on('openTag', (name, attributes, decode) => {
    if (path.push(name.slice(name.indexOf(':') + 1)) > LIMITS.nesting) throw tooDeep();
    text = '';
    (listener ??= listenerFor(path[0])).open(path, (key) => attributes()[key] && decode(attributes()[key]));
  });
  parser.on('closeTag', () => {
    listener!.close(path, text.trim());
    path.pop();
    text = '';
  });
  parser.on('text', (more, decode) => (text += decode(more)));
  parser.on('cdata', (more) => (text += more));
  parser.on('attention', (declaration) => assertNoEntities('it', declaration));
  parser.on('error', ({ message }) => {
    throw damaged(`its XML is not well-formed${path.length > 0 ? ` within <${path.at(-1)}>` : ''} (${message})`);
  });
  for await (const piece of textOf(pieces, (head) => encodingShownBy(head) ?? WESTERN)) parser.write(piece);
  parser.end();
  if (!listener) throw damaged('it has no XML element');
}
