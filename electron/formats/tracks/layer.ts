import { readBy } from '../../../shared/stac/calendar.ts';
import { parseDatetime } from '../../../shared/stac/dates.ts';
import { emptyBox, isLonLat, widen } from '../shapes/bounds.ts';
import type { Form, Visit } from '../shapes/scatter.ts';

/** The first and the last time, in milliseconds since 1970. */
export type Span = [first: number, last: number];

const PERIOD = '(?<year>\\d{4})(?:-(?<month>\\d\\d)(?:-(?<day>\\d\\d))?)?';

/** A year, a month or a day stands for its first second, or with `isEnd` for its last. NaN for what is no time. */
export function instantIn(text: string, isEnd = false): number {
  const instant = text.length > 10 ? parseDatetime(text, true) : readBy(PERIOD, text, isEnd);
  return instant ? Date.parse(instant) : Number.NaN;
}

/** What a reading finds in a folder of KML, or in GPX's waypoints, routes or tracks. */
export class TrackLayer {
  featureCount = 0;
  /** Each column's type, by its name. */
  readonly types = new Map<string, string>();
  readonly box = emptyBox();
  readonly span: Span = [Infinity, -Infinity];
  /** How many positions and times cannot be used, and the first of each. */
  readonly badPositions = { count: 0, first: '' };
  readonly badTimes = { count: 0, first: '' };

  constructor(
    public name: string,
    private readonly visit?: Visit,
  ) {}

  /** Adds a position to `xy`, if it is a longitude and a latitude. */
  push(xy: number[], x: string | undefined, y: string | undefined): void {
    if (x && y && isLonLat(Number(x), Number(y))) xy.push(Number(x), Number(y));
    else if (this.badPositions.count++ === 0) this.badPositions.first = `longitude ${x || '?'}, latitude ${y || '?'}`;
  }

  add(xy: number[], form: Form): void {
    widen(this.box, xy);
    if (xy.length > 0) this.visit?.(xy, form);
  }

  addTime(text: string, time = instantIn(text)): void {
    if (time < this.span[0]) this.span[0] = time;
    if (time > this.span[1]) this.span[1] = time;
    if (text && Number.isNaN(time) && this.badTimes.count++ === 0) this.badTimes.first = text;
  }
}

/** What one reading of a file gathers. */
export class Reading {
  readonly layers: TrackLayer[] = [];
  /** Where the network links lead. */
  readonly links: string[] = [];
  overlays = 0;
  /** When the file was written, where it says. */
  written?: string;

  /** `visitorOf` is given each layer's position among `layers`. */
  constructor(private readonly visitorOf?: (position: number) => Visit | undefined) {}

  addLayer(name: string): TrackLayer {
    this.layers.push(new TrackLayer(name, this.visitorOf?.(this.layers.length)));
    return this.layers.at(-1)!;
  }
}
