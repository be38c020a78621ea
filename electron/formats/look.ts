import type { DataKind } from '../../shared/recipe/item-schema.ts';
import { mediaTypeOfName } from '../../shared/stac/media-types.ts';
import type { DataFile, Located } from '../datasets/dataset.ts';
import type { Format } from '../datasets/format.ts';
import { nameOf } from '../storage/common/storage.ts';
import { formatOf } from './names.ts';
import { FORMATS } from './registry.ts';
import { isSidecar } from './sidecars.ts';

const HEAD_BYTES = 1024;
/** Extensions that have no media type here, and still tell that a file is no dataset, whatever its first bytes. */
const OTHER_USES = new Set(
  [
    // Unfinished downloads and spare copies begin as the dataset does.
    'part partial crdownload download filepart tmp temp bak backup old orig lock swp',
    // So do pyramids, and the raw pictures of cameras, which are TIFFs.
    'rrd ovr dng cr2 cr3 nef nrw arw orf rw2 raf pef srw iiq 3fr',
    'doc docx xls xlsx xlsm ppt pptx odt ods odp rtf tsv tex htm css eml msg',
    'gif bmp svg ico heic heif psd eps ps mp3 mp4 m4a mov avi mkv wav srt ttf otf woff woff2',
    'js mjs ts py pyc ipynb r m c h cpp f90 java jar sh bat ps1 sql exe dll so lnk',
    'log ini cfg conf toml met mtl imd til xsd xsl safe md5 sha1 sha256 sha512 sig',
    'qgs qgz qml qlr sld lyr lyrx mxd aprx adf gdbtable gdbtablx gdbindexes atx spx db',
    '7z rar bz2 xz zst',
  ].flatMap((line) => line.split(' ')),
);
/** A chunk of a Zarr array or a map tile, and an editor's spare copy. */
const NO_DATASET = /^\d{1,3}(\.\d+)*$|~$/;

function tellsNothing(file: Pick<DataFile, 'path' | 'sidecars'>): boolean {
  const name = nameOf(file.path);
  const extension = /\.([^.]*)$/.exec(name)?.[1].toLowerCase() ?? '';
  return (
    !NO_DATASET.test(name) &&
    !OTHER_USES.has(extension) &&
    mediaTypeOfName(`.${extension}`) === mediaTypeOfName('') &&
    !formatOf(file)
  );
}

/** The kind of data that only a look at a file's bytes can show it to be. Undefined where its name decides. */
export function possibleKindOf(file: Pick<DataFile, 'path' | 'sidecars' | 'isFolder'>): DataKind | undefined {
  if (file.isFolder || isSidecar(file.path)) return undefined;
  const named = FORMATS.find(({ look }) => look?.names?.test(file.path));
  return named ? named.kind : tellsNothing(file) ? 'unnamed' : undefined;
}

/** The format that knows a file's bytes. A file is `blank` when it is empty, or starts with nothing but zeros. */
async function ownerOf(located: Located, formats: Format[]): Promise<Format | 'blank' | undefined> {
  if (located.file.size === 0) return 'blank';
  const source = await located.storage.open(located.file);
  try {
    const bytes = Buffer.from(await source.read(0, HEAD_BYTES));
    const head = bytes.toString('latin1');
    for (const format of formats) if (await format.look!.isOwn(head, located, source)) return format;
    return bytes.some(Boolean) ? undefined : 'blank';
  } finally {
    source.close();
  }
}

/**
 * The file with its `kind` and `format`, if it may be of one of `kinds` and a format knows its bytes. A file that
 * cannot be looked at is taken as data, and so is one that no format knows and that `wasData`: reading it then reports
 * why, and its earlier Item is kept.
 */
export async function lookedAt(
  located: Located,
  kinds: readonly DataKind[],
  wasData?: (isBlank: boolean) => boolean | undefined,
): Promise<DataFile> {
  const { file } = located;
  const kind = possibleKindOf(file);
  if (!kind || !kinds.includes(kind)) return file;
  const formats = FORMATS.filter(({ look }) => look && (look.names?.test(file.path) ?? kind === 'unnamed'));
  const doubtful = { ...file, kind, ...(kind !== 'unnamed' && { format: formats[0].look!.name }) };
  try {
    const owner = await ownerOf(located, formats);
    if (!owner || owner === 'blank') return wasData?.(owner === 'blank') ? doubtful : file;
    return { ...file, kind, format: owner.look!.name };
  } catch {
    return doubtful;
  }
}
