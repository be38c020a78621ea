import type { Point } from '../../../shared/geometry/ring.ts';
import { LON_LAT, RADIANS_PER_DEGREE, wrap } from '../../../shared/geometry/surface.ts';
import type { Camera, Vector } from './camera.ts';

/** A ray that dips less meets the ground over 57 heights away, where a tenth of a degree moves it by a tenth or more. */
const LEAST_DIP_DEGREES = 1;

/** The place so many metres north and east, along a great circle of the sphere that fits the ellipsoid at `origin`. */
function moved([longitude, latitude]: Point, north: number, east: number): Point {
  const [sine, cosine] = [Math.sin(latitude * RADIANS_PER_DEGREE), Math.cos(latitude * RADIANS_PER_DEGREE)];
  const [across, along] = LON_LAT.metresPerUnit(latitude);
  const [up, aside] = [north / along, (east * cosine) / across].map((degrees) => degrees * RADIANS_PER_DEGREE);
  const outward = cosine - up * sine;
  return [
    wrap(longitude + Math.atan2(aside, outward) / RADIANS_PER_DEGREE),
    Math.atan2(sine + up * cosine, Math.hypot(outward, aside)) / RADIANS_PER_DEGREE,
  ];
}

/**
 * Where the picture's top left, top right, bottom right and bottom left corners lie on flat ground. Undefined when the
 * view reaches the horizon.
 */
export function cornersOf(camera: Camera, position: Point): Point[] | undefined {
  const { ahead, right, below, focalLength, width, height, heightMetres } = camera;
  const rays = [
    [-0.5, -0.5],
    [0.5, -0.5],
    [0.5, 0.5],
    [-0.5, 0.5],
  ].map(
    ([x, y]) =>
      ahead.map((part, axis) => part * focalLength + right[axis] * x * width + below[axis] * y * height) as Vector,
  );
  if (rays.some((ray) => ray[2] / Math.hypot(...ray) < Math.sin(LEAST_DIP_DEGREES * RADIANS_PER_DEGREE)))
    return undefined;
  return rays.map(([north, east, down]) =>
    moved(position, (heightMetres * north) / down, (heightMetres * east) / down),
  );
}

/** Where a place near the camera appears in the upright picture, as shares of its sides. NaN behind the camera. */
export function projectorOf(camera: Camera, position: Point): (place: Point) => Point {
  const { ahead, right, below, focalLength, width, height, heightMetres } = camera;
  const [across, along] = LON_LAT.metresPerUnit(position[1]);
  return ([longitude, latitude]) => {
    const [north, east] = [(latitude - position[1]) * along, wrap(longitude - position[0]) * across];
    const onto = (axis: Vector): number => axis[0] * north + axis[1] * east + axis[2] * heightMetres;
    const scale = onto(ahead) > 0 ? focalLength / onto(ahead) : NaN;
    return [0.5 + (scale * onto(right)) / width, 0.5 + (scale * onto(below)) / height];
  };
}
