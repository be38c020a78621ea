const CLEAR: u32 = 256;
const END: u32 = 257;
const FIRST_FREE: u32 = 258;
const TABLE_SIZE: u32 = 4096;

/** For each code, where its string has been written before, and its length. One spare takes what a full table cannot. */
const table = memory.data(8 * (TABLE_SIZE + 1), 16);
/** The strings of the first 256 codes, so that they need no case of their own. */
const singles = memory.data(256 + 16, 16);
for (let code: u32 = 0; code < CLEAR; code++) {
  store<u8>(singles + code, code);
  store<u32>(table + 8 * code, singles + code);
  store<u32>(table + 8 * code, 1, 4);
}

/** Where the stream is read next, in bits from the start of memory, and where its bytes go. */
let position: u32 = 0;
let written: usize = 0;

enum Stop {
  Cleared,
  Ended,
  Damaged,
}

/** The codes up to the next clearing of the table. */
function decodeRun(lastBit: u32, outputEnd: usize): Stop {
  let at = position;
  let to = written;
  let width: u32 = 9;
  // The entry that the next code completes. The first code has none to complete.
  let newest: u32 = FIRST_FREE - 1;
  let widensAt: u32 = 511;
  let stop = Stop.Ended;
  while (to < outputEnd && at + width <= lastBit) {
    const byte: usize = at >> 3;
    const window = ((<u32>load<u8>(byte)) << 24) | ((<u32>load<u8>(byte, 1)) << 16) | ((<u32>load<u8>(byte, 2)) << 8);
    const code = (window << (at & 7)) >> (32 - width);
    at += width;
    if (code - CLEAR <= END - CLEAR) {
      if (code === CLEAR) stop = Stop.Cleared;
      break;
    }
    if (code > newest) return Stop.Damaged;
    const from = load<u32>(code << 3, table);
    const length = load<u32>(code << 3, table + 4);
    v128.store(to, v128.load(from));
    if (length > 16) for (let i: u32 = 16; i < length; i += 16) v128.store(to + i, v128.load(from + i));
    // The newest string ends with the first byte of this very copy.
    if (code === newest) store<u8>(to + length - 1, load<u8>(from));
    newest++;
    // TIFF widens its codes one entry early.
    if (newest === widensAt) {
      if (newest > TABLE_SIZE) newest = TABLE_SIZE;
      else widensAt = ++width < 12 ? (1 << width) - 1 : TABLE_SIZE + 1;
    }
    store<u32>(newest << 3, to, table);
    store<u32>(newest << 3, length + 1, table + 4);
    to += length;
  }
  position = at;
  written = to;
  return stop;
}

/** TIFF's LZW. Returns how many bytes it wrote, at most `room`, or -1 for a damaged stream. */
export function lzw(input: usize, length: usize, output: usize, room: usize): i32 {
  position = (<u32>input) << 3;
  written = output;
  let stop = Stop.Cleared;
  while (stop === Stop.Cleared) stop = decodeRun((<u32>(input + length)) << 3, output + room);
  return stop === Stop.Damaged ? -1 : <i32>min(written - output, room);
}
