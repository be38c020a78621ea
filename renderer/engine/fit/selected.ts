import type { ScannedDraft } from '../../../shared/api/messages.ts';
import { fit, type Footprint } from '../../../shared/footprint/fit.ts';
import { coverage, measure, mismatch, trueShape } from '../../../shared/footprint/measure.ts';
import { optionsForItem, ownPartOf, type FitOptions } from '../../../shared/footprint/options.ts';
import type { Trace } from '../../../shared/footprint/trace.ts';
import type { Point } from '../../../shared/geometry/ring.ts';
import { tracesOf } from '../../../shared/items/fit-item.ts';
import { placeItem } from '../../../shared/publish/place-item.ts';
import { Site } from '../../../shared/publish/site.ts';
import { PHOTO_POSITION } from '../../../shared/stac/contents.ts';
import { asWritten } from './as-written.ts';
import type { Detail, View } from './messages.ts';
import { pixelSizeOf } from './pixel-size.ts';

export interface Described {
  detail: Detail;
  footprint: Footprint;
  options: FitOptions;
}

/** Undefined for an Item that cannot be made. Its fault is reported with the footprints of all. */
export function describe(scanned: ScannedDraft, view: View): Described | undefined {
  const { collection, recipe, destination, publishing = {} } = view;
  const [draft, traces, options] = [
    { ...scanned.draft, collection },
    tracesOf(scanned.draft),
    optionsForItem(view.options, view.overrides, scanned.draft.id),
  ];
  const under = (setting: FitOptions): Detail['pinned'] => {
    const footprint = fit(traces, setting);
    return { polygons: footprint.polygons, measures: measure(traces, footprint, setting) };
  };
  try {
    const { item: whole, footprint } = asWritten(scanned, view);
    const { item } = placeItem(whole, draft, new Site(publishing, destination), recipe);
    const pinned = view.pinned && under({ ...options, ...ownPartOf(view.pinned) });
    return {
      footprint,
      options,
      detail: {
        id: draft.id,
        item,
        whole,
        lead: draft.outline ? undefined : draft.assets[0]?.key,
        names: (draft.assets[0] ?? draft.companions?.[0])?.names,
        cameras: draft.assets.flatMap(({ fields }) =>
          fields?.[PHOTO_POSITION] ? [fields[PHOTO_POSITION] as Point] : [],
        ),
        polygons: footprint.polygons,
        pixel: pixelSizeOf(draft),
        truth: trueShape(traces, options),
        measures: measure(traces, footprint, options),
        pinned,
      },
    };
  } catch {
    return undefined;
  }
}

export function withCoverage({ detail, footprint, options }: Described, outlines: Trace[]): Detail {
  return {
    ...detail,
    coverage: coverage(outlines, footprint, options),
    mismatch: mismatch(outlines, footprint, options),
  };
}
