import { constants, deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeLzw } from '../../formats/geotiff/codecs/lzw.ts';
import { endsOfRows } from '../trace/mark-row.ts';
import { kernels, kernelsHolding } from './kernels.ts';

const randomFrom = (seed) => () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const seeds = fc.integer({ min: 1, max: 2 ** 30 });

/** Runs, repeats near and far, and noise so uneven that some of its codes take all 15 bits. */
const contents = fc.tuple(seeds, fc.integer({ min: 0, max: 150_000 }), fc.nat(100)).map(([seed, length, noisy]) => {
  const [random, bytes] = [randomFrom(seed), Buffer.alloc(length)];
  for (let at = 0; at < length;) {
    const [distance, isNoise] = [Math.ceil(32_768 ** random()), at === 0 || 100 * random() < noisy];
    for (const end = Math.min(length, at + Math.ceil(600 ** random())); at < end; at++)
      bytes[at] = isNoise || distance > at ? -Math.log2(random()) * (1 + (seed % 40)) : bytes[at - distance];
  }
  return bytes;
});
const settings = fc.record({
  level: fc.nat(9),
  memLevel: fc.integer({ min: 1, max: 9 }),
  strategy: fc.constantFrom(0, constants.Z_HUFFMAN_ONLY, constants.Z_RLE, constants.Z_FIXED),
});
const unpacked = (codec, stream, size) => {
  const bytes = kernels().unpack(codec, stream, size);
  return bytes && Buffer.from(bytes);
};
const held = (Type, values) => {
  const bytes = kernels().unpack('inflate', deflateSync(values), values.byteLength);
  return new Type(bytes.buffer, bytes.byteOffset, values.length);
};

test('inflate undoes whatever zlib writes, and refuses to write past its room', () => {
  fc.assert(
    fc.property(contents, settings, (bytes, options) => {
      const stream = deflateSync(bytes, options);
      expect(unpacked('inflate', stream, bytes.length)?.equals(bytes)).toBe(true);
      if (bytes.length > 0) expect(unpacked('inflate', stream, bytes.length - 1)).toBeUndefined();
    }),
  );
});

test('a stream that is changed or cut is refused, unless zlib reads the same from it', () => {
  fc.assert(
    fc.property(contents, settings, seeds, (bytes, options, seed) => {
      const [whole, random] = [deflateSync(bytes, options), randomFrom(seed)];
      for (let round = 0; round < 30; round++) {
        const stream = Buffer.from(whole);
        stream[Math.floor(stream.length ** random()) - 1] ^= 1 << (round % 8);
        const got = unpacked('inflate', stream, bytes.length);
        if (got) expect(got.equals(inflateSync(stream))).toBe(true);
        expect(unpacked('inflate', whole.subarray(0, whole.length * random()), bytes.length)).toBeUndefined();
      }
      expect(unpacked('inflate', whole, bytes.length).equals(bytes)).toBe(true);
    }),
  );
});

/** As the TIFF specification has it. Some writers never clear a full table. */
function encodeLzw(bytes, clearsAt) {
  const bits = [];
  let [table, next, width, code] = [new Map(), 258, 9, bytes[0]];
  const put = (value) => bits.push(value.toString(2).padStart(width, '0'));
  const putString = () => {
    put(code);
    if (next < 4096 && ++next === 2 ** width && width < 12) width++;
  };
  put(256);
  for (const byte of bytes.subarray(1)) {
    const key = code * 256 + byte;
    if (table.has(key)) code = table.get(key);
    else {
      if (next < 4096) table.set(key, next);
      putString();
      code = byte;
      if (next !== clearsAt) continue;
      put(256);
      [table, next, width] = [new Map(), 258, 9];
    }
  }
  if (bytes.length > 0) putString();
  put(257);
  return Buffer.from(
    bits
      .join('')
      .match(/.{1,8}/g)
      .map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)),
  );
}

test('both LZW decoders give back what was encoded, and no more than there is room for', () => {
  fc.assert(
    fc.property(contents, fc.constantFrom(300, 4094, Infinity), (bytes, clearsAt) => {
      const stream = encodeLzw(bytes, clearsAt);
      for (const size of [bytes.length, bytes.length >> 1]) {
        expect(unpacked('lzw', stream, size).equals(bytes.subarray(0, size))).toBe(true);
        expect(bytes.subarray(0, size).equals(decodeLzw(stream, size))).toBe(true);
      }
    }),
  );
  expect(unpacked('lzw', Buffer.from([0x80, 0x7f, 0xc0]), 10), 'a clear, then code 511').toBeUndefined();
});

test('differences add up along each row, for any size of sample and number of bands', () => {
  const types = fc.constantFrom(Uint8Array, Uint16Array, Uint32Array, BigUint64Array);
  const counts = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(types, counts(19), counts(40), counts(3), seeds, (Type, bands, width, rows, seed) => {
      const [random, size, length] = [randomFrom(seed), Type.BYTES_PER_ELEMENT, bands * width];
      const sums = new Type(Uint8Array.from({ length: length * rows * size }, () => 256 * random()).buffer);
      const values = held(Type, sums);
      for (let i = 0; i < sums.length; i++) if (i % length >= bands) sums[i] += sums[i - bands];
      kernels().run.accumulate(values.byteOffset, values.byteLength, length * size, size, bands * size);
      expect([...values]).toEqual([...sums]);
    }),
    { numRuns: 500 },
  );
});

test('the ends of rows are those of a plain search, for every type and nodata value', () => {
  const types = fc.constantFrom(Uint8Array, Int8Array, Uint16Array, Int16Array, Int32Array, Uint32Array, Float32Array);
  const nodatas = fc.constantFrom(0, 1, -1, 255, 256, -9999, 65535, 2 ** 32 - 1, 0.5);
  const shapes = fc.record({ stride: fc.constantFrom(1, 1, 3), width: fc.integer({ min: 1, max: 200 }) });
  fc.assert(
    fc.property(types, nodatas, shapes, seeds, (Type, nodata, { stride, width }, seed) => {
      const [random, rows, pitch, channel] = [randomFrom(seed), 6, (width + 5) * stride, seed % stride];
      const valueAt = () => (random() < 2 / width ? nodata + 256 ** (seed % 3) : nodata);
      const values = held(Type, Type.from({ length: rows * pitch }, valueAt));
      expect(kernelsHolding(values)).toBeDefined();
      const expected = Array.from({ length: rows }, (_, row) => {
        const line = Array.from(
          { length: width },
          (_, x) => values[row * pitch + (x + 2) * stride + channel] !== nodata,
        );
        return line.includes(true) ? [line.indexOf(true), line.lastIndexOf(true) + 1] : [width, 0];
      });
      const ends = endsOfRows(
        values,
        2 * stride,
        { stride, channel, width, rows, pitch },
        { low: nodata, high: nodata },
      );
      const found = [];
      for (let at = 0; at < ends.length; at += 3)
        while (found.length < ends[at + 2]) found.push([ends[at], ends[at + 1]]);
      expect(found).toEqual(expected);
    }),
    { numRuns: 1000 },
  );
});
