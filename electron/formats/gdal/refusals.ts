// Why GDAL does not read a file, in words that are true of the file.
import { InputError } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { NotGeospatial, Unsupported } from '../../datasets/format.ts';
import { damaged, zeroedHeader } from '../../datasets/refusals.ts';
import { SIDECAR, sidecarOf, stemOf } from '../../datasets/sidecars.ts';
import { isGzipped, nameOf, type ByteSource } from '../../storage/common/storage.ts';
import { INSTALL_GDAL } from '../geotiff/tiff/image.ts';

/** No driver knows the file. `whyUnknown` can often say why. */
export class Unrecognised extends Unsupported {
  constructor() {
    super('it is of no format that can be read', 'Check that it is the file you meant.', 'unsupported-format');
  }
}

/** `cause` says what the file needs of GDAL's programs. */
export const needsPrograms = (cause: string): Unsupported => new Unsupported(cause, INSTALL_GDAL, 'gdal-missing');

export const NO_DRIVER = /not recognized as (being in )?a supported file format/;
export const NO_CODEC = /missing codec|support is not configured|JPEG ?2000|12.bit|precision 12|python/i;
const CUT_SHORT =
  /too small|file short|premature end|end of file|read error|read of \d+ bytes|VSIFReadL|(failed|unable) to read|malformed|truncated/i;

/** `errors` are those of the built-in GDAL, of which the first is nearest to the cause. */
export function refusalOfGdal(errors: string[]): InputError {
  const reason = (errors[0] ?? 'a part or a source of it does not open').trim().replace(/\.$/, '');
  if (errors.some((line) => NO_CODEC.test(line)))
    return needsPrograms(`it uses a codec that the built-in GDAL lacks (${reason})`);
  if (errors.some((line) => CUT_SHORT.test(line)))
    return damaged(reason.startsWith('VSIFReadL') ? 'a part of it lies past its end' : reason);
  return new Unsupported(
    `GDAL cannot read it: ${reason}`,
    'Check that it is complete, and that its sidecars are beside it.',
    'unsupported-format',
  );
}

/** The formats for which the built-in GDAL has no driver, by how their files start. */
const LACKING: [name: string, starts: string[]][] = [
  ['HDF4', ['\x0e\x03\x13\x01']],
  ['HDF5', ['\x89HDF']],
  ['NetCDF', ['CDF\x01', 'CDF\x02', 'CDF\x05']],
  ['JPEG 2000', ['\0\0\0\x0cjP  ', '\xff\x4f\xff\x51']],
  ['JPEG XL', ['\0\0\0\x0cJXL ']],
  ['MrSID', ['msid']],
];

/** `head` is a file's first bytes as Latin-1. */
export const lackingDriverFor = (head: string): string | undefined =>
  LACKING.find(([, starts]) => starts.some((start) => head.startsWith(start)))?.[0];

/** The marks of partition tables and file systems: MBR and FAT, GPT, ext, HFS+, ISO 9660, UDF, QCOW, SquashFS, Android. */
const DISK_MARKS: [offset: number, mark: string][] = [
  [510, '\x55\xaa'],
  [512, 'EFI PART'],
  [1080, '\x53\xef'],
  [1024, 'H+\0\x04'],
  [32_769, 'CD001'],
  [32_769, 'BEA01'],
  [0, 'QFI\xfb'],
  [0, 'hsqs'],
  [0, 'ANDROID!'],
];
const RAW_NAME = /\.(img|dat|bil|bsq|bip|raw|flt)$/i;

/** What can be said of a file that no driver knows. Undefined where its name and its first bytes tell nothing. */
export async function whyUnknown(located: Located, source: ByteSource): Promise<InputError | undefined> {
  const { path } = located.file;
  const bytes = Buffer.from(await source.read(0, 33_000));
  const head = bytes.toString('latin1');
  if (isGzipped(bytes) && !/\.t?gz$/i.test(path))
    return new InputError(
      'it is stored gzipped, so its parts cannot be read',
      'Store it without Content-Encoding: gzip.',
      'unsupported-format',
    );
  if (/^\s*<(!doctype html|html)/i.test(head))
    return new InputError(
      'it is a web page, such as a server sends in place of a file that needs a login',
      'Open it in a browser to see what it says, and download the file again.',
      'unsupported-format',
    );
  if (head.startsWith('version https://git-lfs'))
    return new InputError(
      'it is a Git LFS pointer, which stands in for the file',
      'Fetch the file with git lfs pull.',
      'unsupported-format',
    );
  const header = sidecarOf(located, SIDECAR.header);
  if (header)
    return new Unsupported(
      `${nameOf(header.path)} does not describe it as an ENVI or ESRI raster`,
      'Check that the header is complete, and that it is this file’s.',
      'invalid-sidecar',
    );
  if (/\.(img|iso)$/i.test(path) && DISK_MARKS.some(([offset, mark]) => head.startsWith(mark, offset)))
    return new NotGeospatial('it is the image of a disk, and no raster');
  if (head.startsWith('-----BEGIN PGP')) return new NotGeospatial('it is a PGP key or signature, and no ASCII grid');
  if (/^\s*n(cols|rows)\s/i.test(head)) return damaged('its header lacks the size, the corner or the cell size');
  if (head.includes('<VRTDataset') && bytes.length === source.size && !head.includes('</VRTDataset>'))
    return damaged('its XML has no end');
  if (/\.hgt$/i.test(path))
    return new Unsupported(
      `SRTM has no header, and its name or its size of ${source.size} bytes is not that of a tile`,
      'Check that it is complete, and named for its south-west corner, like N45E006.hgt.',
      'unsupported-format',
    );
  // A raw raster may start with zeros, and may also have no extension.
  if (!RAW_NAME.test(path)) return /\.(?!bin$)\w+$/i.test(path) && !bytes.some(Boolean) ? zeroedHeader() : undefined;
  return new Unsupported(
    `it has no header of its own, and no ${nameOf(stemOf(path))}.hdr lies beside it`,
    'If it is an ENVI or ESRI raster, put its .hdr file beside it.',
    'missing-sidecar',
  );
}
