import { WHOLE_WORLD } from '../geometry/antimeridian.ts';
import { closePath, cutToWorld } from '../geometry/cut.ts';
import { signedArea, type Point, type Polygon, type Ring } from '../geometry/ring.ts';
import type { Placement } from './placement.ts';
import type { Path } from './walk.ts';

/** A fifth of the Earth. */
const VAST_SQUARE_METRES = 1e14;

/** A ring around both poles is drawn as a clockwise loop around what it leaves out, which may be a mere point. */
function holdsBothPoles(placement: Placement, { steps, ring }: Path): boolean {
  if (placement.continuous || !placement.surface.geographic) return false;
  const squareDegrees = signedArea(closePath(steps.map((step) => step.point)));
  const isVast = Math.abs(signedArea(ring)) * placement.atAnchor.shortest ** 2 > VAST_SQUARE_METRES;
  return squareDegrees < (isVast ? 1 : -1);
}

/** Valid polygons on a grid of 1 / `scale`, from the points chosen along each path. */
export function assemble(
  placement: Placement,
  paths: Path[],
  choose: (path: Path) => Point[],
  scale: number,
): Polygon[] {
  const { surface } = placement;
  const rings = paths.flatMap((path): Ring[] => {
    const points = choose(path);
    const ring = surface.geographic ? closePath(points) : points.slice(0, -1);
    const region = holdsBothPoles(placement, path) ? [WHOLE_WORLD, ring] : [ring];
    return path.isHole ? region.map((part) => part.toReversed()) : region;
  });
  return cutToWorld(rings, surface, scale);
}

/** The ends of each run along a seam or a pole. Were they simplified away, a crack would open there. */
export function lockedSteps({ steps }: Path): boolean[] {
  const alongSeam = (i: number, j: number): boolean =>
    steps[j]?.onSeam === true && Math.abs(steps[i].point[0] - steps[j].point[0]) < 1e-4;
  const atPole = (i: number): boolean => Math.abs(steps[i]?.point[1]) === 90;
  return steps.map((step, i) => {
    if (atPole(i)) return !(atPole(i - 1) && atPole(i + 1));
    return step.onSeam && alongSeam(i, i - 1) !== alongSeam(i, i + 1);
  });
}
