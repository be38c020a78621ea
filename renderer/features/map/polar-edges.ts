import type { FeatureCollection } from 'geojson';
import type { Map as MapLibre } from 'maplibre-gl';
import type { Point } from '../../../shared/geometry/ring.ts';
import { RADIANS_PER_DEGREE } from '../../../shared/geometry/surface.ts';
import { COLOURS } from '../../ui/theme.ts';
import { cutAtTiles, isPolar } from './drawing.ts';

interface Stroke {
  colour: string;
  width: number;
  lines?: Point[][];
  /** Each is a ring of this radius. */
  dots?: { points: Point[]; radius: number; fill?: string };
}

const LINES: Record<string, [colour: string, width: number] | undefined> = {
  truth: [COLOURS.truth, 2.5],
  pinned: [COLOURS.pinned, 2],
  edge: [COLOURS.footprint, 1.75],
};
/** The cosine of the angle from the middle of the view beyond which the globe hides a point. */
const HORIZON = 0.3;

/** The map's tiles end short of the poles, on the globe too, so the edges that run on are drawn over it on a canvas. */
export class PolarEdges {
  private readonly canvas = document.createElement('canvas');
  private readonly strokes = new Map<string, Stroke[]>();
  private isBlank = true;

  constructor(private readonly map: MapLibre) {
    this.canvas.className = 'polar-edges';
    map.getCanvasContainer().append(this.canvas);
    map.on('render', () => this.draw());
  }

  /** Keeps what lies beyond the tiles, and leaves the rest to the map. */
  take(source: string, collection: FeatureCollection | undefined): FeatureCollection | undefined {
    if (!collection) return undefined;
    const strokes: Stroke[] = [];
    for (const { geometry, properties } of collection.features) {
      if (
        geometry.type === 'MultiLineString' &&
        (geometry.coordinates as Point[][]).some((line) => line.some(isPolar))
      ) {
        const cut = (geometry.coordinates as Point[][]).map(cutAtTiles);
        const [colour, width] = properties!.colour
          ? [properties!.colour as string, 1]
          : (LINES[properties!.part] ?? LINES.edge!);
        geometry.coordinates = cut.flatMap(({ tiled }) => tiled);
        strokes.push({ colour, width, lines: cut.flatMap(({ polar }) => polar) });
      } else if (geometry.type === 'MultiPoint' && (geometry.coordinates as Point[]).some(isPolar)) {
        const [points, isWorst] = [(geometry.coordinates as Point[]).filter(isPolar), properties!.part === 'worst'];
        geometry.coordinates = (geometry.coordinates as Point[]).filter((each) => !isPolar(each));
        const dots = {
          points,
          radius: isWorst ? 9 : (properties!.radius as number),
          fill: isWorst ? undefined : '#fff',
        };
        strokes.push({ colour: isWorst ? COLOURS.worst : COLOURS.footprint, width: 1.5, dots });
      }
    }
    this.strokes.set(source, strokes);
    this.map.triggerRepaint();
    return collection;
  }

  private onScreen([lon, lat]: Point): [number, number] | undefined {
    const { lng, lat: middle } = this.map.getCenter();
    const [a, b, apart] = [lat, middle, lon - lng].map((degrees) => degrees * RADIANS_PER_DEGREE);
    if (Math.sin(a) * Math.sin(b) + Math.cos(a) * Math.cos(b) * Math.cos(apart) < HORIZON) return undefined;
    const { x, y } = this.map.project([lon, lat]);
    return [x, y];
  }

  private draw(): void {
    const strokes = this.map.getProjection()?.type === 'globe' ? [...this.strokes.values()].flat() : [];
    if (this.isBlank && strokes.length === 0) return;
    const { width, height, clientWidth, clientHeight } = this.map.getCanvas();
    // Setting its size clears it.
    Object.assign(this.canvas, { width, height });
    Object.assign(this.canvas.style, { width: `${clientWidth}px`, height: `${clientHeight}px` });
    this.isBlank = strokes.length === 0;
    const pen = this.canvas.getContext('2d')!;
    pen.scale(width / clientWidth, height / clientHeight);
    for (const { colour, width: lineWidth, lines = [], dots } of strokes) {
      Object.assign(pen, {
        strokeStyle: colour,
        lineWidth,
        lineCap: 'round',
        fillStyle: dots?.fill ?? 'transparent',
      }).beginPath();
      for (const places of lines.map((line) => line.map((point) => this.onScreen(point))))
        places.forEach((place, at) => place && pen[places[at - 1] ? 'lineTo' : 'moveTo'](...place));
      for (const place of dots?.points.map((point) => this.onScreen(point)) ?? []) {
        if (!place) continue;
        pen.moveTo(place[0] + dots!.radius, place[1]);
        pen.arc(...place, dots!.radius, 0, 2 * Math.PI);
      }
      if (dots) pen.fill();
      pen.stroke();
    }
  }
}
