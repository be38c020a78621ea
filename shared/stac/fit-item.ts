import { isAngular, numberOf, type Crs } from '../crs/crs.ts';
import { fit, type Footprint } from '../footprint/fit.ts';
import type { FitOptions } from '../footprint/options.ts';
import type { Trace } from '../footprint/trace.ts';
import { METRES_PER_DEGREE } from '../geometry/surface.ts';
import { makeItem, type Item } from './item.ts';
import type { Scene } from './scene.ts';

export function tracesOf(scene: Scene): Trace[] {
  return scene.assets.map(({ trace }) => trace);
}

/** An Item's settings are for its geometry, in degrees; a second footprint in metres needs the same on the ground. */
function inUnitsOf(crs: Crs, options: FitOptions): FitOptions {
  if (isAngular(crs) || !options.simplify_tolerance) return options;
  return {
    ...options,
    simplify_tolerance: (options.simplify_tolerance * METRES_PER_DEGREE) / numberOf(crs.parameters, 'to_meter', 1),
  };
}

/** The one way from a scene to its Item, for the preview and the export alike. */
export function fitItem(
  scene: Scene,
  options: FitOptions,
  destination?: string,
  crs?: Crs,
): { item: Item; footprint: Footprint } {
  const footprint = fit(tracesOf(scene), options);
  const projected = crs && { crs, footprint: fit(tracesOf(scene), inUnitsOf(crs, options), crs) };
  return { item: makeItem(scene, footprint, { destination, projected }), footprint };
}
