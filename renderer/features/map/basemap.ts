import { featureCollection, point } from '@turf/turf';
import citiesUrl from 'city-timezones/data/cityMap.json?url';
import type { Feature, FeatureCollection, MultiLineString, MultiPolygon, Polygon, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';
import atlasUrl from 'world-atlas/countries-50m.json?url';
import { centroidOf } from '../../../shared/geometry/centroid.ts';
import { signedArea, type Ring } from '../../../shared/geometry/ring.ts';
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

/** A country's name stands in its largest part, from the zoom at which that is about as wide as a name. */
function countryNames(countries: FeatureCollection<Polygon | MultiPolygon>): Feature[] {
  return countries.features.map(({ geometry, properties }) => {
    const shells = (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates).map(
      (rings) => flatRings(rings)[0] as Ring,
    );
    const [largest] = shells.sort((a, b) => Math.abs(signedArea(b)) - Math.abs(signedArea(a)));
    const degrees = Math.sqrt(Math.abs(signedArea(largest)));
    return point(centroidOf([[largest]]), {
      name: properties!.name,
      isCountry: true,
      fromZoom: Math.min(6, Math.log2(22 / degrees)),
      rank: -degrees - 1e9,
    });
  });
}

/** The larger a city, the sooner its name shows. */
async function cityNames(): Promise<Feature[]> {
  const cities = (await (await fetch(citiesUrl)).json()) as { city: string; lng: number; lat: number; pop: number }[];
  return cities.map(({ city, lng, lat, pop }) =>
    point([lng, lat], {
      name: city,
      fromZoom: Math.min(8, 3 + Math.max(0, 6.6 - Math.log10(pop + 1)) * 1.2),
      rank: -pop,
    }),
  );
}

/** Natural Earth's land, borders and names, which ship with the app. */
export async function loadBasemap(): Promise<{
  land: MultiPolygon;
  borders: MultiLineString;
  names: FeatureCollection;
}> {
  const atlas = (await (await fetch(atlasUrl)).json()) as Topology;
  const { features } = feature(atlas, atlas.objects.land) as FeatureCollection<MultiPolygon>;
  const borders = mesh(atlas, atlas.objects.countries as Parameters<typeof mesh>[1], (a, b) => a !== b);
  return {
    land: {
      type: 'MultiPolygon',
      coordinates: features.flatMap(({ geometry }) => geometry.coordinates.map(flatRings)),
    },
    borders: { type: 'MultiLineString', coordinates: borders.coordinates.map(unwrapped) },
    names: featureCollection([
      ...countryNames(feature(atlas, atlas.objects.countries) as FeatureCollection<MultiPolygon>),
      ...(await cityNames()),
    ]),
  };
}
