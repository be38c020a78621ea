/**
 * Look-up tables for deflate's prefix codes, indexed by the next bits of the stream. An entry is 32 bits:
 *
 *     31       30 to 16   15     14    13     11 to 8             7 to 0
 *     LITERAL  value      RARE   LINK  END    bits of the code    those and its extra bits
 *
 * A code longer than the index has a LINK, whose value is where a further table starts and whose bits of the code are
 * that table's. A RARE entry that is neither LINK nor END stands for no symbol.
 */
export const LITERAL: u32 = 1 << 31;
export const RARE: u32 = 1 << 15;
export const LINK: u32 = 1 << 14;
export const END: u32 = 1 << 13;

const LONGEST: u32 = 15;
const counts = memory.data(16 * 4, 16);
const places = memory.data(16 * 4, 16);
const sorted = memory.data(288 * 2, 16);

/** Codes are packed from their high bit, so they count up with their bits reversed. */
function nextCode(code: u32, length: u32): u32 {
  const carry: u32 = 0x80000000 >> clz<u32>(code ^ ((1 << length) - 1));
  return (code & (carry - 1)) | carry;
}

/**
 * `lengths` has a byte for each symbol, and `meanings` its entry as if its code had no bits. False unless the lengths
 * make a whole code, or are one of the two part codes that deflate allows: no symbol, or one of a single bit.
 */
export function buildTable(table: usize, indexBits: u32, lengths: usize, symbols: u32, meanings: usize): bool {
  memory.fill(counts, 0, 16 * 4);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = counts + ((<usize>load<u8>(lengths + symbol)) << 2);
    store<u32>(count, load<u32>(count) + 1);
  }
  let used: u32 = 0;
  let space: u32 = 0;
  let longest: u32 = 0;
  for (let length: u32 = 1; length <= LONGEST; length++) {
    const count = load<u32>(counts + (length << 2));
    store<u32>(places + (length << 2), used);
    used += count;
    space += count << (LONGEST - length);
    if (count) longest = length;
  }
  if (space !== 1 << LONGEST && (longest > 1 || used > 1)) return false;
  store<u32>(places, used);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const place = places + ((<usize>load<u8>(lengths + symbol)) << 2);
    store<u16>(sorted + (load<u32>(place) << 1), symbol);
    store<u32>(place, load<u32>(place) + 1);
  }

  // The table of codes up to one length, written twice, is that of the next length less its own codes.
  let next = sorted;
  let code: u32 = 0;
  store<u32>(table, RARE);
  for (let length: u32 = 1; length <= indexBits; length++) {
    memory.copy(table + (2 << length), table, 2 << length);
    for (let left = load<u32>(counts + (length << 2)); left > 0; left--, next += 2) {
      store<u32>(table + (code << 2), load<u32>(meanings + ((<usize>load<u16>(next)) << 2)) + length * 0x101);
      code = nextCode(code, length);
    }
  }

  const furtherBits = longest - indexBits;
  let free: u32 = 1 << indexBits;
  for (let length = indexBits + 1; length <= longest; length++) {
    const own = length - indexBits;
    for (let left = load<u32>(counts + (length << 2)); left > 0; left--, next += 2) {
      const link = table + ((code & ((1 << indexBits) - 1)) << 2);
      if (!(load<u32>(link) & LINK)) {
        store<u32>(link, (free << 16) | RARE | LINK | (furtherBits << 8) | indexBits);
        free += 1 << furtherBits;
      }
      const further = table + ((load<u32>(link) >> 16) << 2);
      const entry = load<u32>(meanings + ((<usize>load<u16>(next)) << 2)) + own * 0x101;
      for (let index = code >> indexBits; index < 1 << furtherBits; index += 1 << own)
        store<u32>(further + (index << 2), entry);
      code = nextCode(code, length);
    }
  }
  return true;
}
