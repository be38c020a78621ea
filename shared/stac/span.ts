import { Extent } from '../geometry/extent.ts';
import type { Box } from '../geometry/ring.ts';
import { toRfc3339 } from './dates.ts';
import type { StacDocument } from './document.ts';

/** The bbox and the time range of one Item. */
export interface Reach {
  bbox?: Box;
  times: [start: string, end: string];
}

export function flatBox(bbox: number[]): Box {
  return (bbox.length === 6 ? [bbox[0], bbox[1], bbox[3], bbox[4]] : bbox) as Box;
}

export function reachOf({ bbox, properties = {} }: StacDocument): Reach {
  const { datetime, start_datetime: start = datetime, end_datetime: end = datetime } = properties;
  return { bbox: bbox?.length ? flatBox(bbox) : undefined, times: [String(start), String(end)] };
}

/** The one time by which an Item is listed and sorted: its `datetime`, or else the start of its range. */
export function timeOf({ properties = {} }: StacDocument): string {
  return String(properties.datetime ?? properties.start_datetime);
}

/** The spatial and temporal extent of a Collection's Items, gathered one Item at a time. */
export class Span {
  count = 0;
  private readonly extent = new Extent();
  private earliest = Infinity;
  private latest = -Infinity;

  add({ bbox, times }: Reach): void {
    this.count++;
    if (bbox) this.extent.add(bbox);
    const [start, end] = times.map(Date.parse);
    if (start < this.earliest) this.earliest = start;
    // Parsing drops what is finer than a millisecond, which would leave the last Item just outside.
    const roundedUp = end + Number(/\.\d{3}0*[1-9]/.test(times[1]));
    if (roundedUp > this.latest) this.latest = roundedUp;
  }

  toJSON(): { spatial: { bbox: Box[] }; temporal: { interval: (string | null)[][] } } {
    return {
      spatial: { bbox: [this.extent.box() ?? [-180, -90, 180, 90]] },
      temporal: {
        interval: [[this.earliest, this.latest].map((time) => (Number.isFinite(time) ? toRfc3339(time) : null))],
      },
    };
  }
}
