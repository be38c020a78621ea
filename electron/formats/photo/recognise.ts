import { hasCode } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { SIDECAR, sidecarOf, sidecarText } from '../../datasets/sidecars.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import type { Container } from './container.ts';
import { Excerpt } from './excerpt.ts';
import { hasJpegMetadata } from './jpeg.ts';
import { mayBeTiffPhoto } from './tiff.ts';

const GLANCE_BYTES = 4096;
/** How cameras name their photos, which a messenger or an editor may keep when it strips the EXIF. */
const CAMERA_NAME = /(^|\/)(img|dji|dsc[fn]?|pxl|gopr|max|photo|p)[-_ ]?\d[^/]*$|(^|\/)whatsapp[^/]*$/i;
const WEBP_EXIF_OR_XMP = 0b1100;

/** A GIS leaves an `.aux.xml` of statistics beside any picture that it has shown, so that file must be read. */
export async function isPlacedBySidecar(located: Located): Promise<boolean> {
  if (sidecarOf(located, SIDECAR.world) ?? sidecarOf(located, SIDECAR.rpc)) return true;
  return /<(GeoTransform|GCPList|SourceGCPs)\b/.test((await sidecarText(located, SIDECAR.aux)) ?? '');
}

/**
 * A JPEG is taken for a photo if it has EXIF or XMP at all, a camera's name, or is cut short, so that one which lacks a position is
 * reported among the others. PNG, WebP and TIFF are mostly made by programs, and count only with a position.
 */
export async function isPhoto(located: Located, source: ByteSource, container: Container): Promise<boolean> {
  if (await isPlacedBySidecar(located)) return false;
  const file = new Excerpt(source, GLANCE_BYTES);
  try {
    if (container === 'jpeg') return CAMERA_NAME.test(located.file.path) || (await hasJpegMetadata(file));
    if (container === 'tiff' && !(await mayBeTiffPhoto(file))) return false;
    const [{ readTags }, { positionOf }] = await Promise.all([import('./tags.ts'), import('./position.ts')]);
    return Array.isArray(positionOf(await readTags(source, container, true)));
  } catch (error) {
    if (!hasCode(error, 'damaged-file', 'over-limit')) throw error;
    // A WebP's metadata is at its end, but its header says that there is some.
    const head = Buffer.from(await source.read(0, 21));
    const hadMetadata = container === 'webp' && head.includes('VP8X') && (head[20] & WEBP_EXIF_OR_XMP) !== 0;
    return container === 'jpeg' || hadMetadata;
  }
}
