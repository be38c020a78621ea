const decoder = new TextDecoder();
/** Bytes that go to one call as its arguments, well within any engine's stack. */
const RUN = 8192;
const LAST_ASCII = 0x7f;

/**
 * The text of whole UTF-8 characters. Chromium holds the result of a `TextDecoder` outside the heap until a full
 * collection, which is tens of megabytes while 100,000 Items arrive. ASCII is therefore made into an ordinary string.
 */
export function textOf(bytes: Uint8Array): string {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] > LAST_ASCII) return decoder.decode(bytes);
  let text = '';
  for (let at = 0; at < bytes.length; at += RUN)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + RUN)) as string;
  return text;
}

const LINE_FEED = 0x0a;
/** The most bytes in which a character can be left unfinished. */
const LONGEST_UNFINISHED = 3;

/** Returns what gives the whole lines in each chunk of a stream. It keeps no chunk, so their buffer may be used again. */
export function lineReader(): (chunk: Uint8Array) => string[] {
  const unfinished = new TextDecoder();
  let start = '';
  let isMidCharacter = false;
  const pieceOf = (bytes: Uint8Array, isCut: boolean): string => {
    const endsMidCharacter = isCut && bytes.subarray(-LONGEST_UNFINISHED).some((byte) => byte > LAST_ASCII);
    const text =
      isMidCharacter || endsMidCharacter ? unfinished.decode(bytes, { stream: endsMidCharacter }) : textOf(bytes);
    isMidCharacter = endsMidCharacter;
    return text;
  };
  return (chunk) => {
    const lines: string[] = [];
    let from = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, from)) {
      lines.push(start + pieceOf(chunk.subarray(from, end), false));
      start = '';
      from = end + 1;
    }
    if (from < chunk.length) start += pieceOf(chunk.subarray(from), true);
    return lines;
  };
}
