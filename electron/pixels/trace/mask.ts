import type { BlockDecoder } from '../image.ts';
import type { BandTest, Layer } from '../validity.ts';
import { markRow, markRowEnds } from './mark-row.ts';

/** A rectangle of pixels: one tile, or a few strips. */
export interface Cell {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** One byte a pixel, row after row, 1 where valid. It is overwritten by the next cell. */
export type CellMask = Buffer | 'empty' | 'full';

/** The valid pixels of a raster, as a grid of cells that can be read in any order. */
export interface Mask {
  width: number;
  height: number;
  columns: number;
  rows: number;
  cell(column: number, row: number): Cell;
  /** Reads the cells together, which lets a store merge requests, then shows them one at a time. */
  visit(
    places: [column: number, row: number][],
    see: (mask: CellMask, column: number, row: number) => void,
  ): Promise<void>;
  /** True when a cell is stored in so few bytes that it is probably all one value, and next to free to read. */
  isSlight(column: number, row: number): boolean;
}

interface Piece extends Cell {
  layer: number;
  index: number;
  tests: BandTest[];
}

/** Strips are gathered into cells of about this many pixels. */
const CELL_PIXELS = 1 << 18;
/** Bounds the compressed bytes held at once. */
const BATCH_BYTES = 8 << 20;
/** A block that shrinks this many times may be all one value, and then its twins need no decoding. */
const UNIFORM_RATIO = 50;

function passesFill({ tests }: Piece): boolean {
  return tests.some(({ fill, low, high }) => fill < low || fill > high);
}

class BlockMask implements Mask {
  readonly width: number;
  readonly height: number;
  readonly columns: number;
  readonly rows: number;
  private readonly cellWidth: number;
  private readonly cellHeight: number;
  private readonly scratch: Buffer[];
  /** Cells by the compressed bytes that were found to be all empty or all valid. */
  private readonly uniform = new Map<string, 'empty' | 'full'>();

  constructor(
    private readonly layers: Layer[],
    private readonly decoders: BlockDecoder[],
    private readonly needsOnlyEnds: boolean,
  ) {
    const { width, height, blockWidth, blockHeight, isTiled } = layers[0].image;
    [this.width, this.height, this.cellWidth] = [width, height, blockWidth];
    this.cellHeight = blockHeight * (isTiled ? 1 : Math.ceil(CELL_PIXELS / (width * blockHeight)));
    [this.columns, this.rows] = [Math.ceil(width / this.cellWidth), Math.ceil(height / this.cellHeight)];
    this.scratch = layers.map(() =>
      Buffer.allocUnsafe(Math.min(width, this.cellWidth) * Math.min(height, this.cellHeight)),
    );
  }

  cell(column: number, row: number): Cell {
    const [left, top] = [column * this.cellWidth, row * this.cellHeight];
    return {
      left,
      top,
      width: Math.min(this.cellWidth, this.width - left),
      height: Math.min(this.cellHeight, this.height - top),
    };
  }

  isSlight(column: number, row: number): boolean {
    return this.areSlight(this.piecesOf(this.cell(column, row)));
  }

  async visit(places: [number, number][], see: (mask: CellMask, column: number, row: number) => void): Promise<void> {
    for (let next = 0; next < places.length;) {
      const batch: { place: [number, number]; cell: Cell; pieces: Piece[] }[] = [];
      for (let bytes = 0; next < places.length && bytes < BATCH_BYTES; next++) {
        const cell = this.cell(...places[next]);
        const pieces = this.piecesOf(cell);
        batch.push({ place: places[next], cell, pieces });
        bytes += pieces.reduce((sum, piece) => sum + this.sizeOf(piece), 64);
      }
      const loaded = await Promise.all(batch.map(({ pieces }) => this.load(pieces)));
      batch.forEach(({ place, cell, pieces }, i) => see(this.maskOf(cell, pieces, loaded[i]), ...place));
    }
  }

  private sizeOf({ layer, index }: Piece): number {
    return this.layers[layer].image.byteCounts[index];
  }

  private areSlight(pieces: Piece[]): boolean {
    return pieces.every((piece) => {
      const { stride, bits } = this.layers[piece.layer].image;
      return this.sizeOf(piece) * UNIFORM_RATIO < (piece.width * piece.height * stride * bits) / 8;
    });
  }

  private load(pieces: Piece[]): Promise<Uint8Array[]> {
    return Promise.all(
      pieces.map((piece) =>
        this.sizeOf(piece) === 0 ? new Uint8Array() : this.layers[piece.layer].image.readBlock(piece.index),
      ),
    );
  }

  /** The blocks, of every layer and band, that a cell overlaps. */
  private piecesOf(cell: Cell): Piece[] {
    const pieces: Piece[] = [];
    this.layers.forEach(({ image, tests }, layer) => {
      const { blockWidth: width, blockHeight: height, columns, rows } = image;
      for (const planeTests of image.isPlanar ? tests.map((test) => [test]) : [tests]) {
        const first = image.isPlanar ? planeTests[0].band * columns * rows : 0;
        for (let row = Math.floor(cell.top / height); row * height < cell.top + cell.height; row++) {
          for (let column = Math.floor(cell.left / width); column * width < cell.left + cell.width; column++) {
            pieces.push({
              layer,
              index: first + row * columns + column,
              tests: planeTests,
              left: column * width,
              top: row * height,
              width,
              height,
            });
          }
        }
      }
    });
    return pieces;
  }

  private maskOf(cell: Cell, pieces: Piece[], blocks: Uint8Array[]): CellMask {
    const area = cell.width * cell.height;
    const placing = (piece: Piece, i: number): string =>
      `${piece.left - cell.left},${piece.top - cell.top},${blocks[i].length}`;
    const key =
      this.areSlight(pieces) &&
      `${cell.width},${cell.height};${pieces.map(placing)};${Buffer.concat(blocks).toString('latin1')}`;
    const known = key && this.uniform.get(key);
    if (known) return known;
    const masks = this.scratch.map((buffer) => buffer.subarray(0, area).fill(0));
    // Layers are joined pixel by pixel, and a cell can be remembered as full only if every pixel was marked.
    const marker = this.needsOnlyEnds && masks.length === 1 && !key ? markRowEnds : markRow;
    pieces.forEach((piece, i) => this.mark(cell, piece, blocks[i], masks[piece.layer], marker));
    const [mask] = masks;
    for (const other of masks.slice(1)) for (let i = 0; i < area; i++) mask[i] &= other[i];
    if (mask.includes(mask[0] ^ 1)) return mask;
    const kind = mask[0] ? 'full' : 'empty';
    if (key && this.uniform.size < 64) this.uniform.set(key, kind);
    return kind;
  }

  private mark(cell: Cell, piece: Piece, block: Uint8Array, out: Uint8Array, marker: typeof markRow): void {
    const { image } = this.layers[piece.layer];
    const [left, top] = [Math.max(cell.left, piece.left), Math.max(cell.top, piece.top)];
    const width = Math.min(cell.left + cell.width, piece.left + piece.width) - left;
    const bottom = Math.min(cell.top + cell.height, piece.top + piece.height);
    const values = block.length > 0 ? this.decoders[piece.layer](block, bottom - piece.top) : undefined;
    if (!values && !passesFill(piece)) return;
    for (let y = top; y < bottom; y++) {
      const start = (y - cell.top) * cell.width + left - cell.left;
      const from = ((y - piece.top) * piece.width + left - piece.left) * image.stride;
      if (!values) out.fill(1, start, start + width);
      else
        for (const test of piece.tests) {
          const channel = image.isPlanar ? 0 : test.band * (image.isComplex ? 2 : 1);
          marker(values, from + channel, image.stride, out, start, start + width, test);
        }
    }
  }
}

/** With `needsOnlyEnds`, pixels between the first and the last valid one of a cell's row may be left unmarked. */
export async function maskOf(layers: Layer[], needsOnlyEnds: boolean): Promise<Mask> {
  return new BlockMask(layers, await Promise.all(layers.map(({ image }) => image.decoder())), needsOnlyEnds);
}
