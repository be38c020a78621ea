import type { BlockDecoder, Samples } from '../image.ts';
import type { BandTest, Layer } from '../validity.ts';
import { Cells, type Cell, type LoadedCell, type Piece, type Place } from './cells.ts';
import { endsOfRows, markRow } from './mark-row.ts';

type Uniform = 'empty' | 'full';
/** One byte a pixel, row after row, 1 where valid. It is overwritten by the next cell. */
export type CellMask = Buffer | Uniform;
/** For each row of a cell, its first valid pixel and the one after its last. The two cross in a row that has none. */
export type CellEnds = { firsts: number[]; ends: number[] } | Uniform;

/** Where a piece meets a cell. Rows and columns count from the cell's corner. */
interface Overlap {
  left: number;
  top: number;
  width: number;
  bottom: number;
  /** Absent for a block that was never written, and whose fill is valid. */
  values?: Samples;
  stride: number;
  /** Where a row of the overlap starts among the values. */
  startOf(row: number): number;
  channelOf(test: BandTest): number;
}

const UNIFORM_CELLS_KEPT = 64;

/** The valid pixels of a raster. */
export class Mask extends Cells {
  private scratch?: Buffer[];
  /** Cells by the compressed bytes that were found to be all empty or all valid. */
  private readonly uniform = new Map<string, Uniform>();

  private constructor(
    layers: Layer[],
    private readonly decoders: BlockDecoder[],
  ) {
    super(layers);
  }

  static async of(layers: Layer[]): Promise<Mask> {
    return new Mask(layers, await Promise.all(layers.map(({ image }) => image.decoder(true))));
  }

  visit(places: Place[], see: (mask: CellMask, column: number, row: number) => void): Promise<void> {
    return this.load(places, (loaded) => see(this.remembered(loaded, this.pixelsOf), ...loaded.place));
  }

  /** As `visit`, but passes over the pixels between a row's ends. */
  visitEnds(places: Place[], see: (ends: CellEnds, column: number, row: number) => void): Promise<void> {
    const endsOf = this.layers.length === 1 ? this.endsOfOneLayer : this.endsOfJoinedLayers;
    return this.load(places, (loaded) => see(this.remembered(loaded, endsOf), ...loaded.place));
  }

  private remembered<T>(loaded: LoadedCell, make: (this: Mask, loaded: LoadedCell) => T | Uniform): T | Uniform {
    const { cell, pieces, blocks } = loaded;
    if (!this.areSlight(pieces)) return make.call(this, loaded);
    const placing = pieces.map(({ left, top }, i) => `${left - cell.left},${top - cell.top},${blocks[i].length}`);
    // A cell whose rows are valid at both ends is full to a hull alone.
    const key = `${make.name};${cell.width},${cell.height};${placing};${Buffer.concat(blocks).toString('latin1')}`;
    const made = this.uniform.get(key) ?? make.call(this, loaded);
    if ((made === 'empty' || made === 'full') && this.uniform.size < UNIFORM_CELLS_KEPT)
      this.uniform.set(key, made as Uniform);
    return made;
  }

  private pixelsOf({ cell, pieces, blocks }: LoadedCell): CellMask {
    const [area, largest] = [cell.width * cell.height, this.cell(0, 0)];
    this.scratch ??= this.layers.map(() => Buffer.allocUnsafe(largest.width * largest.height));
    const masks = this.scratch.map((buffer) => buffer.subarray(0, area).fill(0));
    pieces.forEach((piece, i) => {
      const [overlap, out] = [this.overlapOf(cell, piece, blocks[i]), masks[piece.layer]];
      if (!overlap) return;
      const { left, top, width, bottom, values, stride, startOf, channelOf } = overlap;
      for (let row = top, start = top * cell.width + left; row < bottom; row++, start += cell.width) {
        if (!values) out.fill(1, start, start + width);
        else
          for (const test of piece.tests)
            markRow(values, startOf(row) + channelOf(test), stride, out, start, start + width, test);
      }
    });
    const [mask] = masks;
    for (const other of masks.slice(1)) for (let i = 0; i < area; i++) mask[i] &= other[i];
    return mask.includes(mask[0] ^ 1) ? mask : mask[0] ? 'full' : 'empty';
  }

  private endsOfOneLayer({ cell, pieces, blocks }: LoadedCell): CellEnds {
    const [firsts, ends] = [Array<number>(cell.height).fill(cell.width), Array<number>(cell.height).fill(0)];
    pieces.forEach((piece, i) => {
      const overlap = this.overlapOf(cell, piece, blocks[i]);
      if (!overlap) return;
      const { left, top, width, bottom, values, stride, startOf, channelOf } = overlap;
      for (const test of piece.tests) {
        const shape = { stride, channel: channelOf(test), width, rows: bottom - top, pitch: piece.width * stride };
        const own = values && endsOfRows(values, startOf(top), shape, test);
        for (let row = top, at = 0; row < bottom; row++, at += 2) {
          if (own?.[at + 1] === 0) continue;
          firsts[row] = Math.min(firsts[row], left + (own ? own[at] : 0));
          ends[row] = Math.max(ends[row], left + (own ? own[at + 1] : width));
        }
      }
    });
    if (ends.every((end) => end === 0)) return 'empty';
    return ends.every((end, row) => end - firsts[row] === cell.width) ? 'full' : { firsts, ends };
  }

  /** Layers are joined pixel by pixel. */
  private endsOfJoinedLayers(loaded: LoadedCell): CellEnds {
    const [mask, { width, height }] = [this.pixelsOf(loaded), loaded.cell];
    if (typeof mask === 'string') return mask;
    const rows = Array.from({ length: height }, (_, row) => mask.subarray(row * width, (row + 1) * width));
    const ends = rows.map((row) => row.lastIndexOf(1) + 1);
    return { firsts: rows.map((row, i) => (ends[i] > 0 ? row.indexOf(1) : width)), ends };
  }

  /** Undefined where none of it can be valid. Its values last until the next piece is decoded. */
  private overlapOf(cell: Cell, piece: Piece, block: Uint8Array): Overlap | undefined {
    const { stride, isPlanar, isComplex } = this.layers[piece.layer].image;
    const [pieceLeft, pieceTop] = [piece.left - cell.left, piece.top - cell.top];
    const [left, bottom] = [Math.max(0, pieceLeft), Math.min(cell.height, pieceTop + piece.height)];
    const values = block.length > 0 ? this.decoders[piece.layer](block, bottom - pieceTop) : undefined;
    if (!values && !piece.tests.some(({ fill, low, high }) => fill < low || fill > high)) return undefined;
    return {
      left,
      top: Math.max(0, pieceTop),
      width: Math.min(cell.width, pieceLeft + piece.width) - left,
      bottom,
      values,
      stride,
      startOf: (row) => ((row - pieceTop) * piece.width + left - pieceLeft) * stride,
      channelOf: ({ band }) => (isPlanar ? 0 : band * (isComplex ? 2 : 1)),
    };
  }
}
