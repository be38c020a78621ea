import fs from 'node:fs';
import { packageFile } from '../../runtime/package-root.ts';
import type { Samples } from '../image.ts';

type Unpack = (input: number, length: number, output: number, room: number) => number;
type Alike = (start: number, count: number, pixelBytes: number) => number;

/** What `assembly/` exports. */
interface Exports {
  memory: WebAssembly.Memory;
  freeMemory(): number;
  inflate: Unpack;
  lzw: Unpack;
  accumulate(at: number, length: number, rowBytes: number, sampleBytes: number, pixelBytes: number): void;
  joinPlanes(at: number, length: number, rowBytes: number, spare: number): void;
  alikeAtStart: Alike;
  alikeAtEnd: Alike;
  findEnds(
    start: number,
    rowBytes: number,
    rows: number,
    length: number,
    size: number,
    nodata: number,
    to: number,
  ): void;
}

/** A larger block is left to other code, since WebAssembly never gives memory back. Untouched pages cost nothing. */
const BLOCK_BYTES = 16 << 20;
/** The loops read and write past their ends rather than check for them: by an LZW string or a deflate header at most. */
const SLACK_BYTES = 8192;
const PAGE_BYTES = 1 << 16;
const INTEGERS = new Map<unknown, [least: number, most: number]>([
  [Uint8Array, [0, 2 ** 8 - 1]],
  [Uint16Array, [0, 2 ** 16 - 1]],
  [Uint32Array, [0, 2 ** 32 - 1]],
  [Int8Array, [-(2 ** 7), 2 ** 7 - 1]],
  [Int16Array, [-(2 ** 15), 2 ** 15 - 1]],
  [Int32Array, [-(2 ** 31), 2 ** 31 - 1]],
]);

/** `pitch` is from the start of one row to that of the next. */
export interface Rows {
  pitch: number;
  rows: number;
  width: number;
}

/** Decoding and scanning in WebAssembly with SIMD. Its memory holds one block, until the next is unpacked. */
export class Kernels {
  readonly buffer: ArrayBuffer;
  private readonly heap: Uint8Array;
  /** Over the input, which is spent once a block is unpacked. */
  private readonly words: Int32Array;
  private readonly input: number;
  private readonly output: number;

  constructor(readonly run: Exports) {
    run.memory.grow(Math.ceil((2 * (BLOCK_BYTES + SLACK_BYTES)) / PAGE_BYTES) + 1);
    this.buffer = run.memory.buffer;
    this.heap = new Uint8Array(this.buffer);
    this.input = run.freeMemory();
    this.words = new Int32Array(this.buffer, this.input, BLOCK_BYTES / 4);
    this.output = this.input + BLOCK_BYTES + SLACK_BYTES;
  }

  /** Undefined for a block that is too large or damaged. */
  unpack(codec: 'inflate' | 'lzw', bytes: Uint8Array, size: number): Uint8Array | undefined {
    if (Math.max(bytes.length, size) > BLOCK_BYTES) return undefined;
    this.heap.set(bytes, this.input);
    const length = this.run[codec](this.input, bytes.length, this.output, size);
    return length < 0 ? undefined : this.heap.subarray(this.output, this.output + length);
  }

  /**
   * For each of some rows of one band of integers, its first column that is not `nodata` and the one after its last.
   * Undefined for other values. Lengths count values.
   */
  endsOf(values: Samples, from: number, { pitch, rows, width }: Rows, nodata: number): Int32Array | undefined {
    const range = INTEGERS.get(values.constructor);
    if (!range || !Number.isInteger(nodata) || nodata < range[0] || nodata > range[1] || 8 * rows > BLOCK_BYTES)
      return undefined;
    const { byteOffset, BYTES_PER_ELEMENT: size } = values as Uint8Array;
    this.run.findEnds(byteOffset + from * size, pitch * size, rows, width * size, size, nodata, this.input);
    return this.words;
  }

  joinPlanes(bytes: Uint8Array, rowBytes: number): void {
    this.run.joinPlanes(bytes.byteOffset, bytes.length, rowBytes, this.input);
  }
}

let loaded: Kernels | null | undefined;

/** Undefined where WebAssembly cannot have its address space, as under `ulimit -v`. */
export function kernels(): Kernels | undefined {
  if (loaded !== undefined) return loaded ?? undefined;
  try {
    const code = fs.readFileSync(packageFile('dist', 'node', 'kernels.wasm'));
    loaded = new Kernels(new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as Exports);
  } catch {
    loaded = null;
  }
  return loaded ?? undefined;
}

/** The kernels, if these values lie in their memory. */
export function kernelsHolding(values: Samples): Kernels | undefined {
  return loaded && (values as Partial<Uint8Array>).buffer === loaded.buffer ? loaded : undefined;
}
