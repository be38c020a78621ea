import type { Box } from '../../../shared/geometry/ring.ts';
import { damaged } from '../../datasets/refusals.ts';

/** Annex B of ITU-T T.800, as far as it takes to tell where each packet ends and whose it is. Nothing is decoded. */

const [START_OF_PACKET, END_OF_HEADER] = [0xff91, 0xff92];
const [BYPASS, EACH_PASS_ENDS] = [0x01, 0x04];
/** With the bypass, so many passes are coded together before raw and coded ones take turns. */
const FIRST_CODED_PASSES = 10;

/** A packet header's bits. A byte after 0xff has only seven. */
class Bits {
  private byte = 0;
  private left = 0;

  constructor(
    private readonly data: Buffer,
    public at: number,
  ) {}

  read(count = 1): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      if (this.left === 0) {
        if (this.at >= this.data.length) throw damaged('a packet runs past the end of its tile');
        [this.left, this.byte] = [this.byte === 0xff ? 7 : 8, this.data[this.at++]];
      }
      value = 2 * value + ((this.byte >> --this.left) & 1);
    }
    return value;
  }

  /** Where the header ends. */
  end(): number {
    return this.at + Number(this.byte === 0xff);
  }
}

class TagTree {
  private readonly nodes = new Map<number, { low: number; isKnown: boolean }>();
  private readonly depth: number;

  constructor(
    private readonly width: number,
    height: number,
  ) {
    this.depth = Math.ceil(Math.log2(Math.max(width, height, 1)));
  }

  /** Whether a leaf's value is below a limit. It reads no more bits than that takes. */
  isBelow(leaf: number, limit: number, bits: Bits): boolean {
    const [x, y] = [leaf % this.width, Math.floor(leaf / this.width)];
    let low = 0;
    for (let level = this.depth; level >= 0; level--) {
      const key = 32 * ((y >> level) * this.width + (x >> level)) + level;
      const node = this.nodes.get(key) ?? this.nodes.set(key, { low, isKnown: false }).get(key)!;
      node.low = Math.max(node.low, low);
      while (node.low < limit && !node.isKnown) {
        if (bits.read()) node.isKnown = true;
        else node.low++;
      }
      ({ low } = node);
    }
    return low < limit;
  }
}

function passesIn(bits: Bits): number {
  if (!bits.read()) return 1;
  if (!bits.read()) return 2;
  const few = bits.read(2);
  if (few < 3) return 3 + few;
  const more = bits.read(5);
  return more < 31 ? 6 + more : 37 + bits.read(7);
}

/** How many passes from this one on share one length. */
function runFrom(pass: number, style: number): number {
  if (style & EACH_PASS_ENDS) return 1;
  if (!(style & BYPASS)) return Infinity;
  return pass < FIRST_CODED_PASSES ? FIRST_CODED_PASSES - pass : (pass - FIRST_CODED_PASSES) % 3 === 0 ? 2 : 1;
}

/** The code-blocks of one subband within one precinct. */
class Blocks {
  private readonly inclusion: TagTree;
  private readonly zeroPlanes: TagTree;
  private readonly passes: Uint16Array;
  private readonly lengthBits: Uint8Array;

  constructor([width, height]: number[]) {
    [this.inclusion, this.zeroPlanes] = [new TagTree(width, height), new TagTree(width, height)];
    [this.passes, this.lengthBits] = [new Uint16Array(width * height), new Uint8Array(width * height).fill(3)];
  }

  /** The bytes that the code-blocks add in a quality layer. */
  bytesIn(layer: number, style: number, bits: Bits): number {
    let bytes = 0;
    for (let block = 0; block < this.passes.length; block++) {
      const isNew = this.passes[block] === 0;
      if (!(isNew ? this.inclusion.isBelow(block, layer + 1, bits) : bits.read())) continue;
      if (isNew) this.zeroPlanes.isBelow(block, Infinity, bits);
      const last = this.passes[block] + passesIn(bits);
      while (bits.read()) this.lengthBits[block]++;
      while (this.passes[block] < last) {
        const run = Math.min(last - this.passes[block], runFrom(this.passes[block], style));
        bytes += bits.read(this.lengthBits[block] + Math.floor(Math.log2(run)));
        this.passes[block] += run;
      }
    }
    return bytes;
  }
}

interface Precinct {
  resolution: number;
  /** On the full grid. */
  x: number;
  y: number;
  /** The columns and rows of code-blocks in each subband. */
  subbands: number[][];
}

function* precinctsOf(box: Box, coding: Buffer): Generator<Precinct> {
  const levels = coding[9];
  for (let resolution = 0; resolution <= levels; resolution++) {
    const [scale, halved] = [2 ** (levels - resolution), resolution > 0 ? 2 : 1];
    const powers = coding[4] & 1 ? coding[14 + resolution] : 0xff;
    const [columns, rows] = [2 ** (powers & 15), 2 ** (powers >> 4)].map((size, axis) => {
      const [from, to] = [box[axis], box[axis + 2]].map((edge) => Math.ceil(edge / scale));
      const [first, side] = [Math.floor(from / size), size / halved];
      const block = Math.min(side, 2 ** (coding[10 + axis] + 2));
      return Array.from({ length: to > from ? Math.ceil(to / size) - first : 0 }, (_, i) => ({
        place: Math.max(box[axis], (first + i) * size * scale),
        // In the low-pass half and in the high-pass one.
        blocks: [0, scale].map((shift) => {
          const [start, end] = [box[axis], box[axis + 2]].map((edge) => Math.ceil((edge - shift) / (scale * halved)));
          const [low, high] = [Math.max(start, (first + i) * side), Math.min(end, (first + i + 1) * side)];
          return high > low ? Math.ceil(high / block) - Math.floor(low / block) : 0;
        }),
      }));
    });
    const halves =
      resolution > 0
        ? [
            [1, 0],
            [0, 1],
            [1, 1],
          ]
        : [[0, 0]];
    for (const row of rows)
      for (const column of columns)
        yield {
          resolution,
          x: column.place,
          y: row.place,
          subbands: halves.map(([across, down]) => [column.blocks[across], row.blocks[down]]),
        };
  }
}

/** What packets are sorted by in each order of progression. */
const ORDERS = [
  ['layer', 'resolution', 'band', 'y', 'x'],
  ['resolution', 'layer', 'band', 'y', 'x'],
  ['resolution', 'y', 'x', 'band', 'layer'],
  ['y', 'x', 'band', 'resolution', 'layer'],
  ['band', 'y', 'x', 'resolution', 'layer'],
] as const;

/** A tile's packets in their order, each with its band. `coding` is the COD segment. */
export function packetsOf(data: Buffer, box: Box, bands: number, coding: Buffer): { band: number; bytes: Buffer }[] {
  const [order, layers, style] = [ORDERS[coding[5] % ORDERS.length], coding.readUInt16BE(6), coding[12]];
  const precincts = [...precinctsOf(box, coding)];
  // Each packet has a byte at least.
  if (precincts.length * bands * layers > data.length) throw damaged('a tile has too few packets');
  const packets = precincts.flatMap((precinct) =>
    Array.from({ length: bands }, (_, band) => {
      const blocks = precinct.subbands.map((size) => new Blocks(size));
      return Array.from({ length: layers }, (__, layer) => ({ ...precinct, band, layer, blocks }));
    }).flat(),
  );
  packets.sort((a, b) => order.reduce((verdict, key) => verdict || a[key] - b[key], 0));
  const skipped = (at: number, marker: number, length: number): number =>
    at + 2 <= data.length && data.readUInt16BE(at) === marker ? at + length : at;
  let at = 0;
  return packets.map(({ band, layer, blocks }) => {
    const [start, bits] = [at, new Bits(data, skipped(at, START_OF_PACKET, 6))];
    const length = bits.read() ? blocks.reduce((sum, each) => sum + each.bytesIn(layer, style, bits), 0) : 0;
    at = (coding[4] & 4 ? skipped(bits.end(), END_OF_HEADER, 2) : bits.end()) + length;
    return { band, bytes: data.subarray(start, at) };
  });
}
