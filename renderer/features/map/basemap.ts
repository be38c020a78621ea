import type { FeatureCollection, MultiLineString, MultiPolygon, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';
import atlasUrl from 'world-atlas/countries-50m.json?url';
import { wrap } from '../../../shared/geometry/surface.ts';

type Topology = Parameters<typeof feature>[0];

/** The atlas is drawn on a sphere, where a coast may jump from 180° to −180°. A flat map needs it to carry on. */
function unwrapped(line: Position[]): Position[] {
  let lon = line[0][0];
  return line.map(([next, lat]) => [(lon += wrap(next - lon)), lat]);
}

function flatRings(rings: Position[][]): Position[][] {
  const flat = rings.map(unwrapped);
  const goesRound = (ring: Position[]): boolean => Math.abs(ring[0][0] - ring.at(-1)![0]) > 180;
  // Antarctica is given as its coast and a ring at the pole.
  const coast = flat.filter(goesRound).toSorted((a, b) => b.length - a.length)[0];
  return coast ? [[...coast, [coast.at(-1)![0], -90], [coast[0][0], -90], coast[0]]] : flat;
}

/** Natural Earth's land and borders, which ship with the app. */
export async function loadBasemap(): Promise<{ land: MultiPolygon; borders: MultiLineString }> {
  const atlas = (await (await fetch(atlasUrl)).json()) as Topology;
  const { features } = feature(atlas, atlas.objects.land) as FeatureCollection<MultiPolygon>;
  const borders = mesh(atlas, atlas.objects.countries as Parameters<typeof mesh>[1], (a, b) => a !== b);
  return {
    land: {
      type: 'MultiPolygon',
      coordinates: features.flatMap(({ geometry }) => geometry.coordinates.map(flatRings)),
    },
    borders: { type: 'MultiLineString', coordinates: borders.coordinates.map(unwrapped) },
  };
}
