import { deflateSync } from 'node:zlib';

/** A GeoTIFF of bytes in deflated strips of one row, on a grid of 0.001° from 10° E, 50° N. Level 0 keeps it large. */
export function stripsOf(width, height, fillRow, level = 0) {
  const strips = Array.from({ length: height }, (_, y) => {
    const row = Buffer.alloc(width);
    fillRow(row, y);
    return deflateSync(row, { level });
  });
  let end = 8;
  const offsets = strips.map((strip) => (end += strip.length) - strip.length);
  const [ASCII, SHORT, LONG, DOUBLE] = [
    [2, Uint8Array],
    [3, Uint16Array],
    [4, Uint32Array],
    [12, Float64Array],
  ];
  const fields = [
    [256, LONG, [width]],
    [257, LONG, [height]],
    [258, SHORT, [8]],
    [259, SHORT, [8]],
    [273, LONG, offsets],
    [278, LONG, [1]],
    [279, LONG, strips.map(({ length }) => length)],
    [33550, DOUBLE, [0.001, 0.001, 0]],
    [33922, DOUBLE, [0, 0, 0, 10, 50, 0]],
    [34735, SHORT, [1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, 4326]],
    [42113, ASCII, [48, 0]],
  ];
  const [header, table, values] = [Buffer.from('II*\0\0\0\0\0'), Buffer.alloc(6 + 12 * fields.length), []];
  header.writeUInt32LE(end, 4);
  table.writeUInt16LE(fields.length);
  end += table.length;
  fields.forEach(([tag, [code, Type], numbers], i) => {
    const [at, bytes] = [2 + 12 * i, Buffer.from(Type.from(numbers).buffer)];
    table.writeUInt32LE(tag + code * 65536, at);
    table.writeUInt32LE(numbers.length, at + 4);
    if (bytes.length <= 4) return bytes.copy(table, at + 8);
    table.writeUInt32LE(end, at + 8);
    end += bytes.length;
    values.push(bytes);
  });
  return Buffer.concat([header, ...strips, table, ...values]);
}
