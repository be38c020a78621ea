import type { Point } from '../../../shared/geometry/ring.ts';
import { RADIANS_PER_DEGREE } from '../../../shared/geometry/surface.ts';
import { PHOTO_POSITION } from '../../../shared/stac/contents.ts';
import { attitudeOf, heightAboveGroundOf, uprightSizeOf, type Camera } from './camera.ts';
import { altitudeOf } from './position.ts';
import type { PhotoTags } from './tags.ts';

/** Nearer to nadir than this many degrees, a view has no azimuth to speak of. */
const LEAST_TILT = 0.5;

const rounded = (value: number | undefined, decimals: number): number | undefined =>
  value === undefined ? undefined : Number(value.toFixed(decimals)) + 0;

/** The model, after its maker unless it starts with that, as `Canon EOS R5` and `NIKON D850` do. */
function withMake(tags: PhotoTags, model: string | undefined): string | undefined {
  const make = tags.text('EXIF_Make', 'tiff:Make');
  if (!make || !model) return model ?? make;
  return model.toLowerCase().startsWith(make.toLowerCase().split(' ')[0]) ? model : `${make} ${model}`;
}

/** The View extension has no angle for a camera that looks above the horizon. */
function viewFields(tags: PhotoTags): Record<string, unknown> {
  const [north, east, down] = attitudeOf(tags)?.ahead ?? [];
  if (north === undefined || east === undefined || down === undefined) return {};
  const offNadir = rounded(Math.atan2(Math.hypot(north, east), down) / RADIANS_PER_DEGREE, 2)!;
  const azimuth = (Math.atan2(east, north) / RADIANS_PER_DEGREE + 360) % 360;
  return {
    'view:off_nadir': offNadir <= 90 ? offNadir : undefined,
    'view:azimuth': offNadir >= LEAST_TILT ? rounded(azimuth, 2)! % 360 : undefined,
  };
}

/** What a photo's tags say of its camera. `camera` is given where the picture's centre shows the ground. */
export function cameraFields(tags: PhotoTags, position: Point, camera?: Camera): Record<string, unknown> {
  const instrument = withMake(tags, tags.text('EXIF_Model', 'tiff:Model'));
  const drone = tags.text('drone-dji:DroneModel');
  const [width, height] = uprightSizeOf(tags) ?? [];
  return {
    platform: drone && withMake(tags, drone),
    instruments: instrument && [instrument],
    gsd: camera && Number((camera.heightMetres / camera.ahead[2] / camera.focalLength).toPrecision(4)),
    ...viewFields(tags),
    [PHOTO_POSITION]: position.map((degrees) => rounded(degrees, 7)),
    'photo:altitude': rounded(altitudeOf(tags), 3),
    'photo:height_above_ground': rounded(heightAboveGroundOf(tags), 3),
    'photo:direction': rounded(tags.number('EXIF_GPSImgDirection'), 2),
    'photo:focal_length': rounded(tags.number('EXIF_FocalLength') || undefined, 3),
    'photo:columns': width,
    'photo:rows': height,
  };
}
