import type { ScannedScene } from '../../shared/api.ts';
import type { Footprint } from '../../shared/footprint/fit.ts';
import { coverage, measure, trueShape } from '../../shared/footprint/measure.ts';
import type { Trace } from '../../shared/footprint/trace.ts';
import { tune, type Tuning } from '../../shared/footprint/tune.ts';
import { adviceOf } from '../../shared/problem.ts';
import { fitItem, tracesOf } from '../../shared/stac/fit-item.ts';
import type { Detail, Report, Request, View } from './messages.ts';
import { placeItem } from '../../shared/publish/place-item.ts';
import { Site } from '../../shared/publish/site.ts';
import { outlineOf } from '../catalog/outline.ts';

/** All of a view on which an Item's footprint, or its being valid, depends. */
const fitKey = ({ options, recipe, publishing }: View): string =>
  JSON.stringify([options, recipe?.properties, publishing?.layout]);

/**
 * Keeps every footprint up to date with the settings, one small step at a time and the most visible first: the
 * selected Item, then the other footprints, then their errors.
 */
export class Fitter {
  private readonly scenes = new Map<string, ScannedScene>();
  /** A set keeps its order, so during a drag the Items that have waited longest go first. */
  private readonly toFit = new Set<string>();
  private readonly toMeasure = new Map<string, Footprint>();
  private view: View = { options: {}, collection: '' };
  private isDetailStale = false;
  /** The selected Item while it still lacks its coverage. */
  private toCover?: { detail: Detail; footprint: Footprint };
  private outline?: { id: string; traces: Trace[] };
  private tuning?: Generator<void, Tuning>;
  private heard = 0;

  hear(request: Request): void {
    this.heard++;
    if ('scenes' in request) this.add(request.scenes, request.startsAfresh);
    else if ('view' in request) this.look(request.view);
    else if ('outline' in request) this.outline = request.outline;
    else {
      const subjects = [...this.scenes]
        .filter(([, { made }]) => !made)
        .map(([id, { scene }]) => ({ id, traces: tracesOf(scene) }));
      this.tuning = request.tune && tune(subjects, this.view.options, request.tune);
    }
  }

  /** Works until `hasTime` says no, or until the selected Item is ready to show. */
  work(hasTime: () => boolean): Report {
    const report: Report = { heard: this.heard, isIdle: false, fitted: [], errors: [] };
    do report.isIdle = !this.step(report);
    while (!report.isIdle && report.detail === undefined && hasTime());
    return report;
  }

  private add(scenes: ScannedScene[], startsAfresh: boolean): void {
    if (startsAfresh) {
      for (const held of [this.scenes, this.toFit, this.toMeasure]) held.clear();
      [this.outline, this.toCover, this.isDetailStale] = [undefined, undefined, true];
    }
    for (const scanned of scenes) {
      this.scenes.set(scanned.scene.id, scanned);
      this.toFit.add(scanned.scene.id);
      this.isDetailStale ||= scanned.scene.id === this.view.selected;
    }
  }

  private look(view: View): void {
    if (fitKey(view) !== fitKey(this.view)) {
      for (const id of this.scenes.keys()) this.toFit.add(id);
      this.toMeasure.clear();
    }
    [this.view, this.isDetailStale] = [view, true];
  }

  private step(report: Report): boolean {
    if (this.isDetailStale) report.detail = this.describeSelected();
    else if (this.tuning) this.stepTuning(this.tuning, report);
    else if (this.toFit.size > 0) this.fitNext(report);
    else if (this.toCover && this.outline?.id === this.toCover.detail.id)
      report.detail = this.cover(this.outline.traces);
    else if (this.toMeasure.size > 0) this.measureNext(report);
    else return false;
    return true;
  }

  private describeSelected(): Detail | null {
    [this.isDetailStale, this.toCover] = [false, undefined];
    const { options, selected, collection, recipe, destination, publishing = {} } = this.view;
    const scanned = this.scenes.get(selected ?? '');
    if (!scanned || scanned.made) return null;
    const traces = tracesOf(scanned.scene);
    try {
      const scene = { ...scanned.scene, collection };
      const { item: whole, footprint } = fitItem(scene, options, { recipe, crs: scanned.crs });
      const { item } = placeItem(whole, scene, new Site(publishing, destination), recipe);
      const measures = measure(traces, footprint, options);
      const detail = {
        id: item.id,
        item,
        whole,
        polygons: footprint.polygons,
        truth: trueShape(traces, options),
        measures,
      };
      this.toCover = { detail, footprint };
      return detail;
    } catch {
      // The same fault is reported when the Item's turn comes in `fitNext`.
      return null;
    }
  }

  private cover(outlines: Trace[]): Detail {
    const { detail, footprint } = this.toCover!;
    this.toCover = undefined;
    return { ...detail, coverage: coverage(outlines, footprint, this.view.options) };
  }

  private fitNext(report: Report): void {
    const [id] = this.toFit;
    this.toFit.delete(id);
    const { made } = this.scenes.get(id)!;
    if (made) return void report.fitted.push(outlineOf(id, made));
    try {
      const { options, collection, recipe, publishing = {} } = this.view;
      const { item, footprint } = fitItem(this.scenes.get(id)!.scene, options, { recipe });
      // This throws when the layout names a property that the Item lacks.
      if (publishing.layout) new Site(publishing).placeOf({ ...item, collection }, collection);
      const { polygons, bbox, vertices, notes } = footprint;
      this.toMeasure.set(id, footprint);
      report.fitted.push({ id, footprint: { polygons, bbox, vertices }, notes });
    } catch (error) {
      report.fitted.push({ id, notes: [], error: adviceOf(error) });
    }
  }

  private measureNext(report: Report): void {
    const [[id, footprint]] = this.toMeasure;
    this.toMeasure.delete(id);
    report.errors.push([id, measure(tracesOf(this.scenes.get(id)!.scene), footprint, this.view.options).errorMetres]);
  }

  private stepTuning(search: Generator<void, Tuning>, report: Report): void {
    try {
      const next = search.next();
      if (next.done) report.tuned = next.value;
    } catch (error) {
      report.tuned = { error: adviceOf(error) };
    }
    if (report.tuned) this.tuning = undefined;
  }
}
