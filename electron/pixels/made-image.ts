import type { Image } from './image.ts';

/** A rectangle of pixels. */
export interface Window {
  left: number;
  top: number;
  width: number;
  height: number;
}

type Layout = Pick<Image, 'key' | 'width' | 'height' | 'blockWidth' | 'blockHeight' | 'palette'> & { bands?: number };

/** An image whose values are worked out when they are asked for. `read` gives those of a window, row by row. */
export function madeImage(
  Values: Uint8ArrayConstructor | Float64ArrayConstructor,
  { bands = 1, ...layout }: Layout,
  read: (window: Window, band: number) => Promise<Uint8Array | Float64Array>,
): Image {
  const { width, height, blockWidth, blockHeight } = layout;
  const [columns, rows] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  return {
    ...layout,
    bands,
    kind: Values === Uint8Array ? 'uint' : 'float',
    bits: 8 * Values.BYTES_PER_ELEMENT,
    isComplex: false,
    isPlanar: true,
    stride: 1,
    isTiled: columns > 1,
    columns,
    rows,
    byteCounts: new Uint32Array(columns * rows * bands).fill(blockWidth * blockHeight * Values.BYTES_PER_ELEMENT),
    async readBlock(index) {
      const [left, top] = [(index % columns) * blockWidth, (Math.floor(index / columns) % rows) * blockHeight];
      const window = {
        left,
        top,
        width: Math.min(blockWidth, width - left),
        height: Math.min(blockHeight, height - top),
      };
      const [values, block] = [
        await read(window, Math.floor(index / (columns * rows))),
        new Values(blockWidth * blockHeight),
      ];
      for (let row = 0; row < window.height; row++)
        block.set(values.subarray(row * window.width, (row + 1) * window.width), row * blockWidth);
      return new Uint8Array(block.buffer);
    },
    decoder: async () => (bytes) => (Values === Uint8Array ? bytes : new Float64Array(Uint8Array.from(bytes).buffer)),
  };
}
