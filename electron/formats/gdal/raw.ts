// Pixels that we have decoded, as a plain file and a VRT that lets GDAL read it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Band } from '../../../shared/items/item-draft.ts';
import { InputError } from '../../../shared/problem.ts';
import { eachBlock } from '../../pixels/band-values.ts';
import type { ValidBits } from '../../pixels/valid-bits.ts';
import { parseNodata, type Pixels } from '../../pixels/validity.ts';
import { escaped, metadataXml } from './vrt.ts';

type Values = new (length: number) => ArrayBufferView & Record<number, number>;

/** GDAL's data types, by STAC's names. Types that only some versions of GDAL have are widened. */
const TYPES: Record<string, [name: string, values: Values] | undefined> = {
  uint8: ['Byte', Uint8Array],
  int8: ['Int16', Int16Array],
  uint16: ['UInt16', Uint16Array],
  int16: ['Int16', Int16Array],
  uint32: ['UInt32', Uint32Array],
  int32: ['Int32', Int32Array],
  float16: ['Float32', Float32Array],
  float32: ['Float32', Float32Array],
};
const BYTE_ORDER = os.endianness() === 'LE' ? 'LSB' : 'MSB';

function bandXml(file: string, type: string, index: number, offset: number, more = ''): string {
  const source = `<SourceFilename relativeToVRT="1">${path.basename(file)}</SourceFilename>`;
  return `<VRTRasterBand dataType="${type}" band="${index + 1}" subClass="VRTRawRasterBand">${more}${source}<ImageOffset>${offset}</ImageOffset><ByteOrder>${BYTE_ORDER}</ByteOrder></VRTRasterBand>`;
}

const datasetXml = (width: number, height: number, parts: string[]): string =>
  `<VRTDataset rasterXSize="${width}" rasterYSize="${height}">${parts.join('')}</VRTDataset>`;

const elementsOf = (fields: Record<string, string | number | undefined>): string =>
  Object.entries(fields)
    .map(([name, value]) => (value === undefined ? '' : `<${name}>${escaped(String(value))}</${name}>`))
    .join('');

function paletteXml(palette: ArrayLike<number>): string {
  const count = palette.length / 3;
  const entries = Array.from({ length: count }, (_, value) => {
    const [red, green, blue] = [0, 1, 2].map((channel) => palette[channel * count + value] >> 8);
    return `<Entry c1="${red}" c2="${green}" c3="${blue}" c4="255"/>`;
  });
  return `<ColorInterp>Palette</ColorInterp><ColorTable>${entries.join('')}</ColorTable>`;
}

/** Writes the values to `file`, band after band, with a band's nodata value for NaN. Returns a VRT for that folder. */
export async function writeRaw(
  { image, alphaBand }: Pixels,
  bands: Band[],
  tags: Record<string, string>,
  file: string,
): Promise<string> {
  const [type, Row] = TYPES[bands[0].data_type] ?? ['Float64', Float64Array];
  const size = new Row(1).byteLength;
  const isWide = bands[0].data_type.endsWith('int64');
  const descriptor = fs.openSync(file, 'w');
  try {
    await eachBlock(image, [...bands.keys()], ({ band, left, top, width, height, values, first, step, rowStep }) => {
      const fill = parseNodata(String(bands[band].nodata ?? (values ? NaN : 0)));
      const row = new Row(width);
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++) {
          const value = values ? Number(values[first + y * rowStep + x * step]) : NaN;
          if (isWide && Math.abs(value) > Number.MAX_SAFE_INTEGER)
            throw new InputError(
              'it has 64-bit integers that the copy would round',
              'Convert it with gdal_translate.',
              'cannot-convert',
            );
          row[x] = Number.isNaN(value) ? fill : value;
        }
        const at = ((band * image.height + top + y) * image.width + left) * size;
        fs.writeSync(descriptor, new Uint8Array(row.buffer), 0, row.byteLength, at);
      }
    });
  } finally {
    fs.closeSync(descriptor);
  }
  const described = bands.map((band, i) => {
    const more = elementsOf({
      Description: band.description,
      NoDataValue: band.nodata,
      UnitType: band.unit,
      Scale: band['raster:scale'],
      Offset: band['raster:offset'],
      ColorInterp: i === alphaBand ? 'Alpha' : undefined,
    });
    const colours = i === 0 && image.palette ? paletteXml(image.palette) : '';
    return bandXml(file, type, i, i * image.width * image.height * size, more + colours);
  });
  return datasetXml(image.width, image.height, [metadataXml(tags), ...described]);
}

/** Writes a mask to `file` as GDAL has one, with 255 for a valid pixel. Returns a VRT for that folder. */
export function writeRawMask({ bytes, rowBytes }: ValidBits, width: number, height: number, file: string): string {
  const descriptor = fs.openSync(file, 'w');
  try {
    const row = new Uint8Array(width);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) row[x] = 255 * ((bytes[y * rowBytes + (x >> 3)] >> (x & 7)) & 1);
      fs.appendFileSync(descriptor, row);
    }
  } finally {
    fs.closeSync(descriptor);
  }
  return datasetXml(width, height, [bandXml(file, 'Byte', 0, 0)]);
}
