import { RADIANS_PER_DEGREE } from '../../../shared/geometry/surface.ts';
import type { PhotoTags } from './tags.ts';

/** North, east and down. */
export type Vector = [north: number, east: number, down: number];

/** Where a camera looks, and where the right and the bottom of its upright picture lie. All are unit vectors. */
export interface Attitude {
  ahead: Vector;
  right: Vector;
  below: Vector;
}

/** A pinhole camera above flat ground. The focal length and the upright picture's sides are in pixels. */
export interface Camera extends Attitude {
  heightMetres: number;
  focalLength: number;
  width: number;
  height: number;
}

/** Tags with `*` for Yaw, Pitch and Roll, of DJI, Autel and Parrot. A pitch of 0 is level, and -90 straight down. */
const GIMBALS = ['drone-dji:Gimbal*Degree', 'drone:Gimbal*Degree', 'drone-parrot:Camera*Degree'];
/** Pix4D's tags, which senseFly and others write. A pitch of 0 is straight down, with the picture's top ahead. */
const AIRFRAME = 'Camera:*';
const HEIGHTS = ['drone-dji:RelativeAltitude', 'drone:RelativeAltitude', 'Camera:AboveGroundAltitude'];
/** The longer side and the diagonal of a frame of 35 mm film, in millimetres. */
const FILM = { side: 36, diagonal: Math.hypot(36, 24) };
/** By FocalPlaneResolutionUnit. */
const MILLIMETRES_OF_UNIT: Record<number, number | undefined> = { 2: 25.4, 3: 10, 4: 1, 5: 0.001 };
/** A focal length that differs from the 35 mm equivalent by a larger factor is of the picture before it was resized. */
const MOST_DISAGREEMENT = 1.25;

export const heightAboveGroundOf = (tags: PhotoTags): number | undefined => tags.number(...HEIGHTS);

/** The picture's sides as it is shown. EXIF orientations 5 to 8 turn it by a quarter. */
export function uprightSizeOf(tags: PhotoTags): PhotoTags['size'] {
  return tags.size && (tags.number('EXIF_Orientation') ?? 1) >= 5 ? [tags.size[1], tags.size[0]] : tags.size;
}

/** The forward, right and downward axes of a body that is turned by yaw, then pitch, then roll. */
function axesOf(angles: number[]): Vector[] {
  const [[cy, sy], [cp, sp], [cr, sr]] = angles.map((degrees) => [
    Math.cos(degrees * RADIANS_PER_DEGREE),
    Math.sin(degrees * RADIANS_PER_DEGREE),
  ]);
  return [
    [cy * cp, sy * cp, -sp],
    [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
    [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
  ];
}

function anglesIn(tags: PhotoTags, template: string): number[] | undefined {
  const [yaw, pitch, roll = 0] = ['Yaw', 'Pitch', 'Roll'].map((angle) => tags.number(template.replace('*', angle)));
  return yaw === undefined || pitch === undefined ? undefined : [yaw, pitch, roll];
}

export function attitudeOf(tags: PhotoTags): Attitude | undefined {
  const gimbal = GIMBALS.map((template) => anglesIn(tags, template)).find(Boolean);
  if (gimbal) {
    const [yaw, pitch, roll] = gimbal;
    // A gimbal that is rolled for a portrait states the same quarter turn as the EXIF orientation, which must count once.
    const isPortrait = uprightSizeOf(tags) !== tags.size && Math.abs(Math.abs(roll) - 90) < 45;
    const [ahead, right, below] = axesOf([yaw, pitch, isPortrait ? roll - 90 * Math.sign(roll) : roll]);
    return { ahead, right, below };
  }
  const airframe = anglesIn(tags, AIRFRAME);
  if (!airframe) return undefined;
  const [forward, right, ahead] = axesOf(airframe);
  return { ahead, right, below: forward.map((part) => -part) as Vector };
}

/** The focal length as a multiple of the picture's longer side, which resizing leaves as it is. */
function focalRatioOf(tags: PhotoTags, size: number[]): number | undefined {
  const number = (...names: string[]): number => tags.number(...names) || NaN;
  const side = Math.max(...size);
  const original = Math.max(number('EXIF_PixelXDimension'), number('EXIF_PixelYDimension')) || side;
  const calibratedSide = 2 * number('drone-dji:CalibratedOpticalCenterX') || original;
  const unit = MILLIMETRES_OF_UNIT[tags.number('EXIF_FocalPlaneResolutionUnit') ?? 2] ?? NaN;
  // The equivalent is by the diagonal, and a picture wider than 3:2 is a crop that keeps the sensor's width.
  const filmSide = Math.min(FILM.side, (FILM.diagonal * side) / Math.hypot(...size));
  const equivalent = number('EXIF_FocalLengthIn35mmFilm', 'exif:FocalLengthIn35mmFilm') / filmSide;
  return [
    number('drone-dji:CalibratedFocalLength') / calibratedSide,
    (number('EXIF_FocalLength') * number('EXIF_FocalPlaneXResolution')) / unit / original,
    equivalent,
  ].find((ratio) => ratio > 0 && !(Math.max(ratio / equivalent, equivalent / ratio) > MOST_DISAGREEMENT));
}

/** The camera of a drone's photo, or else what keeps it from being known. Undefined for a photo that is no drone's. */
export function cameraOf(tags: PhotoTags): Camera | string | undefined {
  const [heightMetres, attitude, size] = [heightAboveGroundOf(tags), attitudeOf(tags), uprightSizeOf(tags)];
  if (heightMetres === undefined) return attitude && 'it states no height above the ground';
  if (!attitude) return 'it states no gimbal angles';
  if (heightMetres <= 0) return 'it was not taken above the height of the take-off point';
  if (tags.text('GPano:ProjectionType') ?? /fisheye/i.test(tags.text('Camera:ModelType') ?? ''))
    return 'it is a panorama or a fisheye picture';
  if ((tags.number('EXIF_DigitalZoomRatio') ?? 1) > 1.01)
    return 'it was taken with a digital zoom, which its focal length may or may not include';
  if (!size) return 'it states no width and height';
  const ratio = focalRatioOf(tags, size);
  if (!ratio) return 'it states neither a focal length with its sensor’s size nor a 35 mm equivalent';
  return { ...attitude, heightMetres, focalLength: ratio * Math.max(...size), width: size[0], height: size[1] };
}
