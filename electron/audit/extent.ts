import type { StacDocument } from '../../shared/stac/document.ts';
import { flatBox, reachOf, Span } from '../../shared/stac/span.ts';
import type { Fault } from './fault.ts';
import { boxCovers } from './ground.ts';

type Stated = { spatial?: { bbox?: number[][] }; temporal?: { interval?: (string | null)[][] } };

/** Extents are often rounded to two decimals, and to seconds. */
const SLACK = { degrees: 0.005, milliseconds: 1000 };

/** Whether a Collection's extent covers its Items, which are shown to it one at a time. */
export class ExtentAudit {
  private readonly span = new Span();
  private readonly box?: number[];
  private readonly interval?: (string | null)[];
  private readonly missed = { place: 0, time: 0 };

  constructor(private readonly collection: StacDocument) {
    const { spatial, temporal } = (collection.extent ?? {}) as Stated;
    [this.box, this.interval] = [spatial?.bbox?.[0], temporal?.interval?.[0]].map((each) =>
      Array.isArray(each) ? each : undefined,
    ) as [number[], string[]];
  }

  add(item: StacDocument): void {
    const reach = reachOf(item);
    const [start, end] = reach.times.map(Date.parse);
    const [from, to] = (this.interval ?? []).map((time) => Date.parse(time ?? ''));
    this.span.add(reach);
    if (this.box && reach.bbox && !boxCovers(flatBox(this.box), reach.bbox, SLACK.degrees)) this.missed.place++;
    if (start < from - SLACK.milliseconds || end > to + SLACK.milliseconds) this.missed.time++;
  }

  /** With `isPartial`, Items that were not seen may need all of the stated extent, so the true one keeps it. */
  faults(isPartial: boolean): Fault[] {
    const { box, interval, span } = this;
    if (isPartial) span.add({ bbox: box && flatBox(box), times: [String(interval?.[0]), String(interval?.[1])] });
    const { spatial, temporal } = span.toJSON();
    const stated = this.collection.extent as Stated;
    const times = temporal.interval[0].map((time, at) => interval?.[at] && time);
    const faultOf = (field: string, list: unknown[], actual: unknown): Fault => ({
      field,
      stated: list[0],
      actual,
      cause: 'does not cover its Items',
      writes: [[list, 0, actual]],
    });
    return [
      this.missed.place > 0 && faultOf('extent.spatial.bbox', stated.spatial!.bbox!, spatial.bbox[0]),
      this.missed.time > 0 && faultOf('extent.temporal.interval', stated.temporal!.interval!, times),
    ].filter((fault) => fault !== false);
  }
}
