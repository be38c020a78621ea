import { textIn, type Header } from './header.ts';

interface Dimension {
  name: string;
  size: number;
  type: 'floating' | 'unsigned' | 'signed';
}

const dimensions = (type: Dimension['type'], size: number, names: string): Dimension[] =>
  names.split(' ').map((name) => ({ name, size, type }));

const EXTRA_RECORD_BYTES = 192;
/** The extra bytes' types 1 to 10. */
const EXTRA_TYPES = [
  ...[1, 2, 4, 8].flatMap((size) => (['unsigned', 'signed'] as const).map((type) => ({ size, type }))),
  ...[4, 8].map((size) => ({ size, type: 'floating' as const })),
];

/** Where in a point its GPS time is, in the formats that have one. */
export const timeOffsetOf = ({ pointFormat }: Header): number | undefined =>
  pointFormat >= 6 ? 22 : pointFormat === 0 || pointFormat === 2 ? undefined : 20;

/** `pc:schemas`, by PDAL's names and types, which published catalogs use. */
export function dimensionsOf(header: Header): Dimension[] {
  const { pointFormat, records } = header;
  const described = records.get('LASF_Spec 4') ?? Buffer.alloc(0);
  const extra: Dimension[] = [];
  for (let at = 0; at + EXTRA_RECORD_BYTES <= described.length; at += EXTRA_RECORD_BYTES)
    extra.push({
      name: textIn(described.subarray(at + 4, at + 36)) || `Extra${extra.length + 1}`,
      ...(described[at + 2]
        ? EXTRA_TYPES[(described[at + 2] - 1) % 10]
        : { size: described[at + 3], type: 'unsigned' }),
    });
  return [
    ...dimensions('floating', 8, 'X Y Z'),
    ...dimensions('unsigned', 2, 'Intensity'),
    ...dimensions('unsigned', 1, 'ReturnNumber NumberOfReturns ScanDirectionFlag EdgeOfFlightLine Classification'),
    ...dimensions('unsigned', 1, 'Synthetic KeyPoint Withheld'),
    ...(pointFormat >= 6 ? dimensions('unsigned', 1, 'Overlap ScanChannel') : []),
    ...dimensions('floating', 4, 'ScanAngleRank'),
    ...dimensions('unsigned', 1, 'UserData'),
    ...dimensions('unsigned', 2, 'PointSourceId'),
    ...(timeOffsetOf(header) ? dimensions('floating', 8, 'GpsTime') : []),
    ...([2, 3, 5, 7, 8, 10].includes(pointFormat) ? dimensions('unsigned', 2, 'Red Green Blue') : []),
    ...([8, 10].includes(pointFormat) ? dimensions('unsigned', 2, 'Infrared') : []),
    ...extra,
  ];
}
