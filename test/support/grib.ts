/** Writes GRIB2 by the WMO's templates 3.0, 4.0, 4.1, 4.8 and 5.0, with a byte for each value. */

/** Each part is a count of octets and a whole number, negative ones with a sign bit. */
function octets(...parts) {
  return Buffer.concat(
    parts.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntBE(value < 0 ? 2 ** (8 * size - 1) - value : value, 0, size);
      return bytes;
    }),
  );
}

function section(number, ...buffers) {
  const body = Buffer.concat(buffers);
  return Buffer.concat([octets([4, body.length + 5], [1, number]), body]);
}

const [WIDTH, HEIGHT] = [20, 10];
const NONE = [
  [1, 255],
  [4, 2 ** 32 - 1],
];

/** `level` is a type and a value. `summary` is a statistic's code and its length in hours. */
function field({ parameter = [0, 0], hours = 0, level = [103, 2], member, summary, value = (i) => i }) {
  const template = summary ? 8 : member ? 1 : 0;
  const product = [
    [2, 0],
    [2, template],
    ...parameter.map((code) => [1, code]),
    [1, 2],
    [1, 0],
    [1, 0],
    [2, 0],
    [1, 0],
    [1, 1],
    [4, hours],
    [1, level[0]],
    [1, 0],
    [4, level[1]],
    [1, 255],
    ...NONE,
  ];
  if (member) product.push([1, 3], [1, member], [1, 30]);
  if (summary)
    product.push(
      [2, 2024],
      [1, 5],
      [1, 10],
      [1, 0],
      [1, 0],
      [1, 0],
      [1, 1],
      [4, 0],
      [1, summary[0]],
      [1, 2],
      [1, 1],
      [4, summary[1]],
      [1, 255],
      [4, 0],
    );
  return Buffer.concat([
    section(4, octets(...product)),
    section(5, octets([4, WIDTH * HEIGHT], [2, 0], [4, 0], [2, 0], [2, 0], [1, 8], [1, 0])),
    section(6, octets([1, 255])),
    section(7, Buffer.from(Array.from({ length: WIDTH * HEIGHT }, (_, i) => value(i)))),
  ]);
}

/** One message of a 2024-05-10 run, on whole degrees from 10° to 29° east and from 49° down to 40° north. */
export function gribMessage(fields = [{}], cycleHour = 12) {
  const body = Buffer.concat([
    section(
      1,
      octets(
        [2, 7],
        [2, 0],
        [1, 2],
        [1, 1],
        [1, 1],
        [2, 2024],
        [1, 5],
        [1, 10],
        [1, cycleHour],
        [1, 0],
        [1, 0],
        [1, 0],
        [1, 1],
      ),
    ),
    section(
      3,
      octets(
        [1, 0],
        [4, WIDTH * HEIGHT],
        [1, 0],
        [1, 0],
        [2, 0],
        [1, 6],
        ...NONE,
        ...NONE,
        ...NONE,
        [4, WIDTH],
        [4, HEIGHT],
        [4, 0],
        NONE[1],
        [4, 49e6],
        [4, 10e6],
        [1, 48],
        [4, 40e6],
        [4, 29e6],
        [4, 1e6],
        [4, 1e6],
        [1, 0],
      ),
    ),
    ...fields.map(field),
    Buffer.from('7777'),
  ]);
  return Buffer.concat([Buffer.from('GRIB'), octets([3, 0], [1, 2], [4, 0], [4, body.length + 16]), body]);
}

/** Temperature, then both winds in one message, then six hours of rain. */
export const MESSAGES = [
  gribMessage([{ hours: 6 }]),
  gribMessage(
    [2, 3].map((number) => ({ parameter: [2, number], hours: 6, level: [100, 85_000], value: () => number })),
  ),
  gribMessage([{ parameter: [1, 8], level: [1, 0], summary: [1, 6], value: () => 9 }]),
];
export const STARTS = MESSAGES.map((_, i) => Buffer.concat(MESSAGES.slice(0, i)).length);
export const INDEX = `1:0:d=2024051012:TMP:2 m above ground:6 hour fcst:
2.1:${STARTS[1]}:d=2024051012:UGRD:850 mb:6 hour fcst:
2.2:${STARTS[1]}:d=2024051012:VGRD:850 mb:6 hour fcst:
3:${STARTS[2]}:d=2024051012:APCP:surface:0-6 hour acc fcst:
`;
