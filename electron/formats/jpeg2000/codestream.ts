import type { Box } from '../../../shared/geometry/ring.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { Unsupported } from '../../datasets/format.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { damaged } from '../../datasets/refusals.ts';
import { readExactly, type Boxes } from './boxes.ts';
import { isDecodedWhole } from './by-bands.ts';
import { END, MARKER, PART_HEADER_BYTES, START } from './segments.ts';

/** A style of code-block, from part 15 of the standard. */
const HIGH_THROUGHPUT = 0x40;
const MAX_TILES = 65_535;

interface Part {
  start: number;
  length: number;
}

/** The lengths of the tile-parts, in the file's order, as a TLM segment lists them. */
function listedParts(segment: Buffer, countSoFar: number): [tile: number, length: number][] {
  const [indexBytes, lengthBytes] = [(segment[5] >> 4) & 3, segment[5] & 0x40 ? 4 : 2];
  return Array.from({ length: Math.floor((segment.length - 6) / (indexBytes + lengthBytes)) }, (_, i) => {
    const at = 6 + i * (indexBytes + lengthBytes);
    return [
      indexBytes > 0 ? segment.readUIntBE(at, indexBytes) : countSoFar + i,
      segment.readUIntBE(at + indexBytes, lengthBytes),
    ];
  });
}

/** The main header of a JPEG 2000 codestream, from which any one tile can be cut as a codestream of its own. */
export class Codestream {
  readonly width: number;
  readonly height: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly columns: number;
  readonly rows: number;
  readonly bands: number;
  readonly bits: number;
  readonly isSigned: boolean;
  /** How many times the image's resolution can be halved. */
  readonly levels: number;
  /** Why its tiles cannot be decoded here, if they cannot. */
  readonly obstacle?: string;
  private parts?: Promise<Part[][]>;

  private constructor(
    private readonly source: ByteSource,
    private readonly segments: Buffer[],
    private readonly body: Boxes['codestream'],
  ) {
    const [size, coding] = [MARKER.size, MARKER.coding].map((marker) => this.segmentsOf(marker)[0]);
    if (!size || !coding || size.length < 43 || coding.length < 14) throw damaged('its size or its coding is missing');
    const [right, bottom, left, top, tileWidth, tileHeight, ...tileOrigin] = Array.from({ length: 8 }, (_, i) =>
      size.readUInt32BE(6 + 4 * i),
    );
    [this.width, this.height, this.tileWidth, this.tileHeight] = [
      right - left,
      bottom - top,
      Math.min(right, tileWidth),
      Math.min(bottom, tileHeight),
    ];
    [this.columns, this.rows] = [Math.ceil(right / tileWidth), Math.ceil(bottom / tileHeight)];
    [this.bands, this.bits, this.isSigned, this.levels] = [
      size.readUInt16BE(38),
      (size[40] & 0x7f) + 1,
      size[40] > 0x7f,
      coding[9],
    ];
    if (
      !(
        Math.min(this.width, this.height, this.bands) > 0 &&
        Math.max(right, bottom) <= LIMITS.rasterSide &&
        this.columns * this.rows <= MAX_TILES
      ) ||
      size.length < 40 + 3 * this.bands
    )
      throw damaged('its size makes no sense');
    const isUniform = size.subarray(40).every((value, i) => value === (i % 3 === 0 ? size[40] : 1));
    this.obstacle = [
      !isUniform && 'bands of different sizes or depths',
      this.bits > 16 && 'more than 16 bits a sample',
      [left, top, ...tileOrigin].some(Boolean) && 'an offset grid',
      this.segmentsOf(MARKER.packedHeaders).length > 0 && this.columns * this.rows > 1 && 'packed packet headers',
      !isDecodedWhole(this.bands) &&
        ((coding[12] & HIGH_THROUGHPUT) !== 0 ||
          [MARKER.bandCoding, MARKER.progressions, MARKER.packedHeaders].some(
            (marker) => this.segmentsOf(marker).length > 0,
          )) &&
        `${this.bands} bands in a rare coding`,
    ].find((each) => each !== false);
  }

  static async open(source: ByteSource, { start, end }: Boxes['codestream']): Promise<Codestream> {
    const segments: Buffer[] = [];
    for (let at = start + START.length; ; at += segments.at(-1)!.length) {
      const head = await readExactly(source, at, 4);
      if (head.readUInt16BE() === MARKER.tilePart) {
        // A box that says only “to the end of the file” cannot tell that the file is cut short, but this can.
        if (!(await readExactly(source, Math.max(at, end - 16), Math.min(16, end - at))).includes(END))
          throw damaged('its pixels have no end');
        return new Codestream(source, segments, { start: at, end });
      }
      if (head[0] !== 0xff) throw damaged(`its header breaks off at byte ${at}`);
      segments.push(await readExactly(source, at, 2 + head.readUInt16BE(2)));
    }
  }

  assertDecodable(): void {
    if (this.obstacle)
      throw new Unsupported(
        `it is JPEG 2000 with ${this.obstacle}`,
        'Install GDAL, which reads it, or convert it to a GeoTIFF.',
        'unsupported-format',
      );
  }

  boxOf(tile: number): Box {
    const [left, top] = [(tile % this.columns) * this.tileWidth, Math.floor(tile / this.columns) * this.tileHeight];
    return [left, top, Math.min(this.width, left + this.tileWidth), Math.min(this.height, top + this.tileHeight)];
  }

  /** The tile keeps its place on the grid, on which its wavelets and precincts depend. */
  async tile(index: number): Promise<Buffer> {
    const parts = (await (this.parts ??= this.findParts()))[index];
    if (!parts) throw damaged(`its tile ${index} is missing`);
    const bodies = await Promise.all(
      parts.map(async ({ start, length }) => Buffer.from(await readExactly(this.source, start, length))),
    );
    for (const body of bodies) {
      if (body.length < PART_HEADER_BYTES || body.readUInt16BE() !== MARKER.tilePart)
        throw damaged(`its tile ${index} is not where its header says`);
      body.writeUInt16BE(0, 4);
    }
    const [size, [left, top, right, bottom]] = [Buffer.from(this.segments[0]), this.boxOf(index)];
    [right, bottom, left, top, this.tileWidth, this.tileHeight, left, top].forEach((value, i) =>
      size.writeUInt32BE(value, 6 + 4 * i),
    );
    const dropped = [MARKER.size, MARKER.tileLengths, MARKER.packetLengths, MARKER.comment];
    return Buffer.concat([
      START,
      size,
      ...this.segments.filter((each) => !dropped.includes(each.readUInt16BE())),
      ...bodies,
      END,
    ]);
  }

  private segmentsOf(marker: number): Buffer[] {
    return this.segments.filter((segment) => segment.readUInt16BE() === marker);
  }

  /**
   * Finds each tile's parts: from the header's list where it has one, and else by stepping from each tile-part to the
   * next.
   */
  private async findParts(): Promise<Part[][]> {
    const listed: [number, number][] = [];
    for (const segment of this.segmentsOf(MARKER.tileLengths))
      for (const part of listedParts(segment, listed.length)) listed.push(part);
    const parts: Part[][] = [];
    for (let [at, count] = [this.body.start, 0]; at + PART_HEADER_BYTES <= this.body.end; count++) {
      let [tile, length] = listed[count] ?? [];
      if (!length) {
        const head = await readExactly(this.source, at, PART_HEADER_BYTES);
        if (head.readUInt16BE() !== MARKER.tilePart) break;
        [tile, length] = [head.readUInt16BE(4), head.readUInt32BE(6) || this.body.end - END.length - at];
      }
      (parts[tile] ??= []).push({ start: at, length });
      at += Math.max(length, PART_HEADER_BYTES);
    }
    return parts;
  }
}
