import type { ElementListener } from './elements.ts';
import { instantIn, type Reading, type TrackLayer } from './layer.ts';

/** The layers have GDAL's names. Its route_points and track_points hold the same points again, and are left out. */
const LAYERS = { wpt: 'waypoints', rte: 'routes', trk: 'tracks' };
const POINTS = new Set(['wpt', 'rtept', 'trkpt']);
const TYPES = new Map(
  Object.entries({
    double: 'ele magvar geoidheight hdop vdop pdop ageofdgpsdata course speed',
    int32: 'sat dgpsid number',
    timestamp: 'time',
    string: 'name cmt desc src url urlname link sym type fix',
  }).flatMap(([type, names]) => names.split(' ').map((name) => [name, type])),
);
/** A receiver with no fix, and a planner of routes, write the start of their clock. GPS time began in 1980. */
const EARLIEST = Date.UTC(1980, 0, 7);

export class GpxListener implements ElementListener {
  private readonly layers: Map<string, TrackLayer>;
  private readonly xy: number[] = [];

  constructor(private readonly reading: Reading) {
    this.layers = new Map(Object.entries(LAYERS).map(([element, name]) => [element, reading.addLayer(name)]));
  }

  open(path: string[], attribute: (name: string) => string | undefined): void {
    if (isPoint(path, path.length - 1)) this.layers.get(path[1])?.push(this.xy, attribute('lon'), attribute('lat'));
  }

  close(path: string[], text: string): void {
    const [name, layer] = [path.at(-1)!, this.layers.get(path[1])];
    if (!layer) {
      if (name === 'time' && (path.length === 2 || path[1] === 'metadata')) this.reading.written = text;
      return;
    }
    if (path.length === 2 || name === 'trkseg') layer.add(this.xy.splice(0), name === 'wpt' ? 'points' : 'line');
    if (path.length === 2) layer.featureCount++;
    if (path.length === 3 && TYPES.has(name)) layer.types.set(name, TYPES.get(name)!);
    if (name === 'time' && isPoint(path, path.length - 2) && !text.startsWith('0001-')) {
      const time = instantIn(text);
      if (Number.isNaN(time) || time >= EARLIEST) layer.addTime(text, time);
    }
  }
}

/** Makers' extensions have elements of the same names. */
const isPoint = (path: string[], at: number): boolean => POINTS.has(path[at]) && !path.includes('extensions');
