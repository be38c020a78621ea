import { isAngular, numberOf, type Crs } from '../crs/crs.ts';
import { fit, type Footprint } from '../footprint/fit.ts';
import type { FitOptions, FootprintOptions } from '../footprint/options.ts';
import { countedTraces } from '../footprint/spots.ts';
import type { Trace } from '../footprint/trace.ts';
import { METRES_PER_DEGREE } from '../geometry/surface.ts';
import { InputError } from '../problem.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { checkProperties } from '../validate/core.ts';
import { FOOTPRINT_FIELD, recordOf } from './footprint-record.ts';
import { givenProperties, makeItem, type Item } from './item.ts';
import type { ItemDraft } from './item-draft.ts';

/** The traces that make the footprint. */
export function tracesOf(draft: ItemDraft): Trace[] {
  return draft.outline ? [draft.outline] : draft.assets.flatMap(({ trace, isAside }) => (isAside ? [] : [trace]));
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

/** Throws unless the properties that users give, which alone can be wrong, keep STAC's rules. */
export function assertValidProperties(draft: ItemDraft, recipe: ItemRecipe | undefined): void {
  if (!recipe?.properties && !draft.properties) return;
  const fault = checkProperties({ datetime: draft.datetime, ...givenProperties(draft, recipe) }).find(
    ({ severity }) => severity === 'error',
  );
  if (fault)
    throw new InputError(`its Item would not be valid: ${fault.field} ${fault.cause}`, fault.fix, {
      code: 'invalid-item',
      field: fault.field,
      item: draft.id,
    });
}

/** The one way from a draft to its Item, for the preview and the export alike. */
export function fitItem(
  draft: ItemDraft,
  options: FootprintOptions,
  { recipe, crs }: { recipe?: ItemRecipe; crs?: Crs } = {},
): { item: Item; footprint: Footprint } {
  assertValidProperties(draft, recipe);
  const footprint = fitOnce(tracesOf(draft), options);
  const projected = crs && { crs, footprint: fit(tracesOf(draft), inUnitsOf(crs, options), crs) };
  const item = makeItem(draft, footprint, { recipe, projected });
  const keys = draft.outline ? [] : draft.assets.flatMap(({ key, isAside }) => (isAside ? [] : [key]));
  const record = recordOf(item, options, keys.slice(0, countedTraces(tracesOf(draft), options).length));
  if (record) item.properties[FOOTPRINT_FIELD] = record;
  return { item, footprint };
}
