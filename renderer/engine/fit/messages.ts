import type { Coverage, Measures } from '../../../shared/footprint/measure.ts';
import type { FitOptions, Overrides } from '../../../shared/footprint/options.ts';
import type { Trace } from '../../../shared/footprint/trace.ts';
import type { Budget, TradeOff, Tuning } from '../../../shared/footprint/tune.ts';
import type { Box, Point, Polygon } from '../../../shared/geometry/ring.ts';
import type { Item } from '../../../shared/items/item.ts';
import type { RefusedIds } from '../../../shared/items/renames.ts';
import type { Advice } from '../../../shared/problem.ts';
import type { Publishing } from '../../../shared/recipe/export-schema.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { StacDocument } from '../../../shared/stac/document.ts';
import type { PackedDrafts } from './packed-drafts.ts';
import type { Parcel } from './parcel.ts';
import type { PixelSize } from './pixel-size.ts';

/** What the page and its fitting thread say to each other. */

export interface View {
  options: FitOptions;
  overrides?: Overrides;
  /** A setting to compare with. */
  pinned?: FitOptions;
  collection: string;
  recipe?: ItemRecipe;
  refused?: RefusedIds;
  publishing?: Publishing;
  destination?: string;
  selected?: string;
}

export type Request =
  | { drafts: PackedDrafts[]; startsAfresh: boolean }
  | { view: View }
  | { visible: string[] }
  | { outline: { id: string; traces: Trace[] } }
  | { wantsItems: true }
  | { tune: Budget | undefined };

/** One Item's footprint, or why it has none. */
export interface Fitted {
  /** Of a catalog's Item, where an audit found that its data lie. */
  truth?: Polygon[];
  id: string;
  /**
   * The fitting thread sends polygons as JSON, which takes a third of the memory. Of a large Collection, it sends only
   * those of the Items that the map says it shows.
   */
  footprint?: { polygons?: Polygon[] | string; bbox: Box; vertices: number };
  notes: Advice[];
  error?: Advice;
}

/** The id and the time that an Item is written with, which an edit or the recipe can make other than its draft's. */
export interface Label {
  name: string;
  /** As RFC 3339. */
  time: string;
}

/** All that is shown of the selected Item. */
export interface Detail {
  /** The Item's own id, which selects it and is the key of its edit. `whole` has the id that is written. */
  id: string;
  item: Item;
  /** The Item before any of it moves to a sidecar. */
  whole: Item;
  /** The key of the asset that gives the footprint. */
  lead?: string;
  /** Where each of its photos was taken. */
  cameras: Point[];
  /** The parts of its first file's name. */
  names?: Record<string, string>;
  polygons: Polygon[];
  truth: Polygon[];
  pixel: PixelSize;
  measures: Measures;
  coverage?: Coverage;
  mismatch?: { leftOut: Polygon[]; takenIn: Polygon[] };
  pinned?: { polygons: Polygon[]; measures: Measures };
}

export const BARE_LENGTH = 7;

export interface FitReport {
  /** How many requests had been heard, so that the page knows when the report is up to date. */
  heard: number;
  isIdle: boolean;
  fitted: Fitted[];
  errors: [id: string, metres: number][];
  /**
   * In place of `fitted` and `errors` for the Items that have no polygons, note or fault to report, as most of a large
   * Collection have: `BARE_LENGTH` numbers each, its position in the scan, its bbox, its vertices and its error.
   */
  bare: number[];
  /** Only those that have changed. An Item starts with its draft's. */
  labels: [id: string, Label][];
  /** Null when there is no longer any. */
  detail?: Detail | null;
  tradeOffs?: TradeOff[];
  items?: StacDocument[];
  tuned?: Tuning | { error: Advice };
}

/** A report as it travels. `count` lets the benchmark see how many footprints it has without unpacking it. */
export interface PackedReport extends Omit<FitReport, 'fitted' | 'errors' | 'labels' | 'bare'> {
  bare: Float64Array;
  count: number;
  bulk: Parcel<Pick<FitReport, 'fitted' | 'errors' | 'labels'>>;
}
