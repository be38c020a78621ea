import type { ScannedDraft } from '../../../shared/api/messages.ts';
import { fit, type Footprint } from '../../../shared/footprint/fit.ts';
import { measure } from '../../../shared/footprint/measure.ts';
import { fitModeOf, optionsForItem, parseMaxError } from '../../../shared/footprint/options.ts';
import type { Trace } from '../../../shared/footprint/trace.ts';
import {
  tradeOffs,
  tune,
  type Budget,
  type Subject,
  type TradeOff,
  type Tuning,
} from '../../../shared/footprint/tune.ts';
import { editOf, hasOwnFootprint } from '../../../shared/items/edits.ts';
import { tracesOf } from '../../../shared/items/fit-item.ts';
import { adviceOf } from '../../../shared/problem.ts';
import { Site } from '../../../shared/publish/site.ts';
import type { StacDocument } from '../../../shared/stac/document.ts';
import { timeOf } from '../../../shared/stac/span.ts';
import { asWritten } from './as-written.ts';
import { Entry } from './entry.ts';
import type { FitReport, Request, View } from './messages.ts';
import { outlineOf } from './outline.ts';
import type { PackedDrafts } from './packed-drafts.ts';
import { describe, withCoverage, type Described } from './selected.ts';

/** Up to this many Items, the page gets every footprint's polygons, so that the map never waits for one. */
const FEW = 10_000;

/** All of a view on which every Item depends. */
const sharedKey = ({ options, overrides, collection, recipe, publishing }: View): string =>
  JSON.stringify([options, overrides, collection, { ...recipe, edits: undefined }, publishing?.layout]);

/** The Items for which alone two views differ. */
function editedBetween(before: View, after: View): string[] {
  const ids = [before, after].flatMap(({ recipe, refused }) => Object.keys({ ...recipe?.edits, ...refused }));
  const keyOf = ({ recipe, refused }: View, id: string): string => JSON.stringify([editOf(recipe, id), refused?.[id]]);
  return [...new Set(ids)].filter((id) => keyOf(before, id) !== keyOf(after, id));
}

/** The curve of the selected Item stays as it is while the setting that it plots is moved. */
function curveKey({ options, overrides, selected }: View): string {
  const own = optionsForItem(options, overrides, selected);
  return JSON.stringify([
    selected,
    fitModeOf(own),
    { ...own, fit: undefined, max_error: parseMaxError(own.max_error).unit, simplify_tolerance: undefined },
  ]);
}

/**
 * Keeps every footprint up to date with the settings, one small step at a time and the most visible first: the
 * selected Item, the footprints on screen, and then every footprint and its error.
 */
export class Fitter {
  private readonly byId = new Map<string, Entry>();
  /** The draft from which the others are packed as differences. Each arrival has a copy, and one is kept. */
  private base?: ScannedDraft;
  private entries: Entry[] = [];
  private visible = new Set<Entry>();
  private visibleToFit: Entry[] = [];
  /** Those whose edit has changed. */
  private readonly edited: Entry[] = [];
  /** How many entries are done under the present version of the settings. */
  private done = 0;
  private version = 0;
  private view: View = { options: {}, collection: '' };
  private isDetailStale = false;
  /** The selected Item while it still lacks its coverage. */
  private toCover?: Described;
  private outline?: { id: string; traces: Trace[] };
  private curve?: { key: string; points: TradeOff[]; rest?: Generator<TradeOff | undefined> };
  private tuning?: Generator<void, Tuning>;
  private wantsItems = false;
  private heard = 0;

  hear(request: Request): void {
    this.heard++;
    if ('drafts' in request) this.add(request.drafts, request.startsAfresh);
    else if ('view' in request) this.look(request.view);
    else if ('visible' in request) this.show(request.visible);
    else if ('outline' in request) this.outline = request.outline;
    else if ('wantsItems' in request) this.wantsItems = true;
    else this.tuning = request.tune && this.search(request.tune);
  }

  /** Works until `hasTime` says no, or until the selected Item is ready to show. */
  work(hasTime: () => boolean): FitReport {
    const report: FitReport = { heard: this.heard, isIdle: false, fitted: [], errors: [], bare: [], labels: [] };
    do report.isIdle = !this.step(report);
    while (!report.isIdle && report.detail === undefined && hasTime());
    return report;
  }

  private add(arrived: PackedDrafts[], startsAfresh: boolean): void {
    if (startsAfresh) {
      for (const held of [this.byId, this.visible]) held.clear();
      this.edited.length = 0;
      this.base = undefined;
      [this.entries, this.visibleToFit, this.done] = [[], [], 0];
      [this.outline, this.toCover, this.curve, this.isDetailStale] = [undefined, undefined, undefined, true];
    }
    for (const packed of arrived)
      for (const entry of Entry.all(packed, (this.base ??= packed.base), this.entries.length)) {
        this.byId.set(entry.id, entry);
        this.entries.push(entry);
        this.isDetailStale ||= entry.id === this.view.selected;
      }
  }

  private look(view: View): void {
    if (sharedKey(view) !== sharedKey(this.view)) {
      [this.version, this.done] = [this.version + 1, 0];
      // During a drag, those that have waited longest go first.
      this.visibleToFit = [...this.visible].sort((a, b) => (b.drawn ?? 0) - (a.drawn ?? 0));
    }
    this.edited.push(...editedBetween(this.view, view).flatMap((id) => this.byId.get(id) ?? []));
    [this.view, this.isDetailStale] = [view, true];
  }

  private show(ids: string[]): void {
    const before = this.visible;
    this.visible = new Set(ids.flatMap((id) => this.byId.get(id) ?? []));
    for (const entry of before) this.release(entry);
    this.visibleToFit = [...this.visible].filter(({ drawn }) => drawn !== this.version);
  }

  private step(report: FitReport): boolean {
    if (this.isDetailStale) this.describeSelected(report);
    else if (this.edited.length > 0) this.remake(this.edited.pop()!, report);
    else if (this.wantsItems) this.makeItems(report);
    else if (this.tuning) this.stepTuning(this.tuning, report);
    else if (this.visibleToFit.length > 0) this.refit(this.visibleToFit.pop()!, report);
    else if (this.toCover && this.outline?.id === this.toCover.detail.id) {
      const described = this.toCover;
      this.toCover = undefined;
      report.detail = withCoverage(described, this.outline.traces);
    } else if (this.curve?.rest) this.stepCurve(this.curve, report);
    else if (this.done < this.entries.length) this.remake(this.entries[this.done++], report);
    else return false;
    return true;
  }

  private describeSelected(report: FitReport): void {
    this.isDetailStale = false;
    const entry = this.byId.get(this.view.selected ?? '');
    this.toCover = entry && !entry.scanned.made ? describe(entry.scanned, this.view) : undefined;
    report.detail = this.toCover?.detail ?? null;
    if (!this.toCover || this.curve?.key === curveKey(this.view)) return;
    this.curve = {
      key: curveKey(this.view),
      points: [],
      rest: tradeOffs(tracesOf(entry!.scanned.draft), this.toCover.options),
    };
  }

  private stepCurve(curve: NonNullable<Fitter['curve']>, report: FitReport): void {
    const { done, value } = curve.rest!.next();
    if (done) [curve.rest, report.tradeOffs] = [undefined, curve.points];
    else if (value) curve.points.push(value);
  }

  private reportFit(entry: Entry, footprint: Footprint, report: FitReport, errorMetres?: number): void {
    const { polygons, bbox, vertices, notes } = footprint;
    const isWanted = this.entries.length <= FEW || this.visible.has(entry) || notes.length > 0;
    if (errorMetres !== undefined && !isWanted) {
      report.bare.push(entry.at, ...bbox, vertices, errorMetres);
      entry.drawn = undefined;
      return;
    }
    report.fitted.push({ id: entry.id, footprint: { polygons: JSON.stringify(polygons), bbox, vertices }, notes });
    if (errorMetres !== undefined) report.errors.push([entry.id, errorMetres]);
    entry.drawn = this.version;
  }

  /** The quick way to a visible Item's new footprint. `remake` comes to each Item later. */
  private refit(entry: Entry, report: FitReport): void {
    if (!entry.isPlain) return this.remake(entry, report);
    const options = optionsForItem(this.view.options, this.view.overrides, entry.id);
    try {
      this.reportFit(entry, fit(tracesOf(entry.scanned.draft), options), report);
    } catch (error) {
      report.fitted.push({ id: entry.id, notes: [], error: adviceOf(error) });
    }
  }

  /** Makes an Item as a build does, and reports its footprint, error, id and time, or else its fault. */
  private remake(entry: Entry, report: FitReport): void {
    const { id, scanned } = entry;
    const { collection, recipe, publishing = {} } = this.view;
    let written = scanned.made;
    entry.isPlain = false;
    try {
      if (written) report.fitted.push(outlineOf(id, written));
      else {
        const { item, footprint } = asWritten(scanned, this.view);
        // This throws when the layout names a property that the Item lacks.
        if (publishing.layout) new Site(publishing).placeOf(item, collection);
        const options = optionsForItem(this.view.options, this.view.overrides, id);
        this.reportFit(entry, footprint, report, measure(tracesOf(scanned.draft), footprint, options).errorMetres);
        entry.isPlain = !editOf(recipe, id);
        written = item;
      }
    } catch (error) {
      report.fitted.push({ id, notes: [], error: adviceOf(error) });
    }
    this.relabel(entry, written, report);
    this.release(entry);
  }

  /** An Item that cannot be made goes by its draft. */
  private relabel(entry: Entry, written: StacDocument | undefined, report: FitReport): void {
    const drafted = { name: entry.id, time: entry.scanned.draft.datetime };
    const label = written ? { name: String(written.id), time: timeOf(written) } : drafted;
    const { name, time } = entry.label ?? drafted;
    if (label.name === name && label.time === time) return;
    entry.label = label;
    report.labels.push([entry.id, label]);
  }

  /** An Item that cannot be made is left out. Its fault is reported with its footprint. */
  private makeItems(report: FitReport): void {
    const view = { ...this.view, collection: '' };
    [report.items, this.wantsItems] = [[], false];
    for (const entry of this.entries) {
      try {
        report.items.push(entry.scanned.made ?? asWritten(entry.scanned, view).item);
      } catch {
        continue;
      }
      this.release(entry);
    }
  }

  /** Tunes the Items that follow the Collection's settings. One out of sight is open only during its turn. */
  private search(budget: Budget): Generator<void, Tuning> {
    const tracesInTurn = (entry: Entry): Trace[] => {
      const { draft, made } = entry.scanned;
      this.release(entry);
      return made ? [] : tracesOf(draft);
    };
    const { options, overrides, recipe } = this.view;
    const subjects = this.entries
      .filter(({ id }) => !hasOwnFootprint({ overrides, item: recipe }, id))
      .map((entry): Subject => ({
        id: entry.id,
        get traces() {
          return tracesInTurn(entry);
        },
      }));
    return tune(subjects, options, budget);
  }

  private release(entry: Entry): void {
    if (!this.visible.has(entry) && entry.id !== this.view.selected) entry.release();
  }

  private stepTuning(search: Generator<void, Tuning>, report: FitReport): void {
    try {
      const next = search.next();
      if (next.done) report.tuned = next.value;
    } catch (error) {
      report.tuned = { error: adviceOf(error) };
    }
    if (report.tuned) this.tuning = undefined;
  }
}
