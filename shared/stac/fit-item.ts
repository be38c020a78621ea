import { isAngular, numberOf, type Crs } from '../crs/crs.ts';
import { fit, type Footprint } from '../footprint/fit.ts';
import type { FitOptions } from '../footprint/options.ts';
import type { Trace } from '../footprint/trace.ts';
import { METRES_PER_DEGREE } from '../geometry/surface.ts';
import { makeItem, type Item, type ItemSetting } from './item.ts';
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

let last: { trace: Trace; options: FitOptions; footprint: Footprint } | undefined;

/** A run of forecasts on one grid has one footprint. */
function fitOnce(traces: Trace[], options: FitOptions): Footprint {
  if (traces.length > 1) return fit(traces, options);
  if (last?.trace !== traces[0] || last.options !== options)
    last = { trace: traces[0], options, footprint: fit(traces, options) };
  return last.footprint;
}

/** The one way from a scene to its Item, for the preview and the export alike. */
export function fitItem(
  scene: Scene,
  options: FitOptions,
  { crs, ...setting }: Omit<ItemSetting, 'projected'> & { crs?: Crs } = {},
): { item: Item; footprint: Footprint } {
  const footprint = fitOnce(tracesOf(scene), options);
  const projected = crs && { crs, footprint: fit(tracesOf(scene), inUnitsOf(crs, options), crs) };
  return { item: makeItem(scene, footprint, { ...setting, projected }), footprint };
}
