import type { Footprint } from '../../../shared/footprint/fit.ts';
import { lonLatBox } from '../../../shared/geometry/extent.ts';
import { toPolygons, type Geometry } from '../../../shared/geometry/geojson.ts';
import { boxOf, boxRing, countVertices, type Point } from '../../../shared/geometry/ring.ts';
import type { StacDocument } from '../../../shared/stac/document.ts';
import { geometry as geometryRule } from '../../../shared/validate/geometry.ts';
import type { Finding } from '../../../shared/validate/rules.ts';
import type { Fitted } from './messages.ts';

type Outline = Pick<Footprint, 'polygons' | 'bbox' | 'vertices'>;
type Outlined = Fitted & { footprint?: Outline };

const drawn = new WeakMap<StacDocument, Outlined>();

function footprintOf({ geometry }: StacDocument): Outline | undefined {
  const faults: Finding[] = [];
  geometryRule(geometry, '', faults);
  if (!geometry || faults.length > 0) return undefined;
  const depth = { Point: 0, MultiPoint: 1, LineString: 1, MultiPolygon: 3 }[geometry.type] ?? 2;
  const points = [geometry.coordinates].flat(depth) as Point[];
  if (points.length === 0 || points.some(([, lat]) => Math.abs(lat) > 90)) return undefined;
  // Points and lines are shown by their box.
  const polygons = geometry.type.endsWith('Polygon')
    ? toPolygons(geometry as Geometry).filter((rings) => rings.length > 0)
    : [[boxRing(boxOf(points))]];
  return { polygons, bbox: lonLatBox(polygons), vertices: countVertices(polygons.flat()) };
}

/** A document's geometry in the form that the map draws. */
export function outlineOf(id: string, document: StacDocument): Outlined {
  if (!drawn.has(document)) drawn.set(document, { id, footprint: footprintOf(document), notes: [] });
  return drawn.get(document)!;
}
