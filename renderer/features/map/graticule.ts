import type { MultiLineString } from 'geojson';
import type { Box } from '../../../shared/geometry/ring.ts';
import { LAST_LATITUDE, widthOf } from '../../state/boxes.ts';

const STEPS = [30, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];
const FEWEST_LINES = 4;

/** Meridians and parallels within a box, at a round step. */
export function graticuleIn(box: Box): MultiLineString {
  const [west, east, south, north] = [
    box[0],
    box[0] + Math.min(360, widthOf(box)),
    Math.max(box[1], -LAST_LATITUDE),
    Math.min(box[3], LAST_LATITUDE),
  ];
  const step = STEPS.find((each) => (east - west) / each >= FEWEST_LINES) ?? STEPS.at(-1)!;
  const multiples = (from: number, to: number): number[] =>
    Array.from(
      { length: Math.max(0, Math.floor(to / step) - Math.ceil(from / step) + 1) },
      (_, i) => (Math.ceil(from / step) + i) * step,
    );
  return {
    type: 'MultiLineString',
    coordinates: [
      ...multiples(west, east).map((lon) => [
        [lon, south],
        [lon, north],
      ]),
      ...multiples(south, north).map((lat) => [
        [west, lat],
        [east, lat],
      ]),
    ],
  };
}
