import ExifReader from 'exifreader';
import { adviceOf, type Advice } from '../../../shared/problem.ts';
import { orDamaged } from '../../datasets/format.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { takeHeicIndex, takePng, takeWebp } from './chunks.ts';
import type { Container } from './container.ts';
import { Excerpt } from './excerpt.ts';
import { takeJpeg } from './jpeg.ts';
import { takeTiff } from './tiff.ts';
import { propertiesOfXmp } from './xmp.ts';

const OPTIONS = {
  expanded: true,
  excludeTags: { xmp: true, icc: true, mpf: true, makerNotes: true, exif: ['MakerNote'] },
} satisfies { expanded: true; excludeTags: ExifReader.ExcludeTagsOptions };
/** A longer list is binary data, such as a maker's note. */
const MOST_NUMBERS = 8;

/** A photo's metadata as text: EXIF tags under GDAL's names, like `EXIF_Make`, and XMP properties with their prefixes. */
export class PhotoTags {
  private readonly byLowerCase: Map<string, string>;

  constructor(
    readonly all: Record<string, string>,
    /** The columns and rows as they are stored, before the EXIF orientation turns them. */
    readonly size?: [width: number, height: number],
    /** The JPEG that the camera embedded. */
    readonly preview?: Uint8Array,
    readonly notes: Advice[] = [],
  ) {
    this.byLowerCase = new Map(Object.entries(all).map(([name, text]) => [name.toLowerCase(), text]));
  }

  /** The first of these tags that the photo has. Makers differ in the case of a name, so that is ignored. */
  text(...names: string[]): string | undefined {
    return names.map((name) => this.byLowerCase.get(name.toLowerCase())).find(Boolean);
  }

  /** The first of these tags that holds a number, which XMP may write as a fraction. */
  number(...names: string[]): number | undefined {
    return names.map((name) => numberIn(this.text(name))).find(Number.isFinite);
  }
}

export function numberIn(text = ''): number {
  const [above, below = '1'] = text.split('/');
  return Number.parseFloat(above) / Number.parseFloat(below);
}

/** `computed` is exifreader's value by the tag's type: text, a number, or a list of numbers with null for 0/0. */
function textOf(computed: unknown): string {
  const values = Array.isArray(computed) ? computed : [computed];
  if (values.length > MOST_NUMBERS) return '';
  return values
    .map((value) => (typeof value === 'string' ? value : String(value ?? 0)))
    .join(' ')
    .replaceAll('\0', '')
    .trim();
}

function sizeOf({ file, pngFile, riff, exif }: ExifReader.ExpandedTags): PhotoTags['size'] {
  const sides = [
    [file?.['Image Width'], file?.['Image Height']],
    [pngFile?.['Image Width'], pngFile?.['Image Height']],
    [riff?.ImageWidth, riff?.ImageHeight],
    [exif?.PixelXDimension, exif?.PixelYDimension],
    // The first image of a DNG is only a preview.
    (exif as Record<string, { value?: unknown }> | undefined)?.SubfileType?.value === 1
      ? []
      : [exif?.ImageWidth, exif?.ImageLength],
  ].map(([width, height]): [number, number] => [Number(width?.value), Number(height?.value)]);
  return sides.find(([width, height]) => width > 0 && height > 0);
}

async function takeHeic(file: Excerpt): Promise<void> {
  await takeHeicIndex(file);
  const { metadataRange } = ExifReader.load(file.bytes(file.size), { expanded: true, includeOffsets: true });
  for (const { type, start, end } of metadataRange?.blocks ?? [])
    if (type === 'exif' || type === 'xmp') await file.take(start, end - start);
}

const TAKERS: Record<Container, (file: Excerpt, isGlance?: boolean) => Promise<void>> = {
  jpeg: takeJpeg,
  png: takePng,
  webp: takeWebp,
  heic: takeHeic,
  tiff: takeTiff,
};

/** Reads a photo's metadata and none of its pixels. A glance stops at the pixels of a PNG or a TIFF. */
export function readTags(source: ByteSource, container: Container, isGlance = false): Promise<PhotoTags> {
  return orDamaged(async () => {
    const file = new Excerpt(source);
    await TAKERS[container](file, isGlance);
    const parsed = ExifReader.load(file.bytes(), { ...OPTIONS, computed: true });
    const all: Record<string, string> = {};
    const notes: Advice[] = [];
    for (const [name, tag] of Object.entries(parsed.exif ?? {})) {
      const text = 'computed' in tag && textOf(tag.computed);
      if (text) all[`EXIF_${name}`] = text;
    }
    for (const packet of file.xmpPackets())
      try {
        Object.assign(all, propertiesOfXmp(packet));
      } catch (error) {
        notes.push({ ...adviceOf(error), fix: 'Only its EXIF tags are used. Copy it again from the camera.' });
      }
    const preview = parsed.Thumbnail?.image;
    return new PhotoTags(all, sizeOf(parsed), preview && new Uint8Array(preview as ArrayBuffer), notes);
  });
}
