import { Parser } from 'saxen';
import { assertNoEntities, LIMITS, tooDeep } from '../../../shared/limits.ts';
import { damaged } from '../../datasets/format.ts';
import type { Member } from '../shapes/packed.ts';
import { decoderFor, encodingShownBy, WESTERN } from '../shapes/text.ts';

/** Hears of a document's elements. `path` has the names from the root to the element, without their prefixes. */
export interface ElementListener {
  open(path: string[], attribute: (name: string) => string | undefined): void;
  /** `text` is what follows the element's last child, which is all of it where it has none. */
  close(path: string[], text: string): void;
}

/** Reads XML of any size in flat memory. `listenerFor` is given the name of the root. */
export async function readElements(
  document: Pick<Member, 'pour'>,
  listenerFor: (root: string) => ElementListener,
): Promise<void> {
  const [parser, path] = [new Parser(), [] as string[]];
  let listener: ElementListener | undefined;
  let text = '';
  parser.on('openTag', (name, attributes, unescaped) => {
    if (path.push(name.slice(name.indexOf(':') + 1)) > LIMITS.nesting) throw tooDeep();
    text = '';
    (listener ??= listenerFor(path[0])).open(path, (key) => attributes()[key] && unescaped(attributes()[key]));
  });
  parser.on('closeTag', () => {
    listener!.close(path, text.trim());
    path.pop();
    text = '';
  });
  parser.on('text', (more, unescaped) => (text += unescaped(more)));
  parser.on('cdata', (more) => (text += more));
  parser.on('attention', (declaration) => assertNoEntities('it', declaration));
  parser.on('error', ({ message }) => {
    throw damaged(`its XML is not well-formed${path.length > 0 ? ` within <${path.at(-1)}>` : ''} (${message})`);
  });
  let decode: ((piece: Uint8Array) => string) | undefined;
  await document.pour((piece) => parser.write((decode ??= decoderFor(encodingShownBy(piece) ?? WESTERN))(piece)));
  parser.end();
  if (!listener) throw damaged('it has no XML element');
}
