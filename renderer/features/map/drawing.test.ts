import { expect, test } from 'vitest';
import { cutAtTiles, bent, drawSelected } from './drawing.ts';

test('an edge is drawn in pieces short enough that Mercator does not bend it', () => {
  const toMercator = (lat) => Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360));
  const line = bent(
    [
      [0, 50],
      [10, 60],
      [0, 60],
    ],
    20,
  )
    .filter(([lon, lat]) => Math.abs(lat - 50 - lon) < 1e-9)
    .slice(0, -1);
  expect(line.length).toBeGreaterThan(2);
  for (let i = 1; i < line.length; i++) {
    const middle = (line[i - 1][1] + line[i][1]) / 2;
    const drawnAt = (toMercator(line[i - 1][1]) + toMercator(line[i][1])) / 2;
    const northward = Math.abs(drawnAt - toMercator(middle)) * 6_378_137 * Math.cos((middle * Math.PI) / 180);
    const acrossTheLine = northward * Math.sin(Math.atan(Math.cos((middle * Math.PI) / 180)));
    expect(acrossTheLine).toBeLessThan(20);
  }
});

test('an edge that runs past the tiles is cut at their rim, and goes on round the pole in short steps', () => {
  const { tiled, polar } = cutAtTiles([
    [0, 80],
    [0, 88],
    [90, 88],
  ]);
  expect(tiled).toEqual([
    [
      [0, 80],
      [0, 85.0511],
    ],
  ]);
  expect(polar.map((line) => [line.length, line.at(-1)])).toEqual([
    [2, [0, 88]],
    [46, [90, 88]],
  ]);
});

test('a stated and a true footprint each have a ring, for when they are framed too far apart to see', () => {
  const square = (west) => [[0, 1, 1, 0].map((east, at) => [west + east, at < 2 ? 0 : 1])];
  const footprint = { bbox: [60, 0, 61, 1], polygons: [square(60)] };
  const rings = (truth) =>
    drawSelected(undefined, { id: 'a', footprint, truth })
      .features.filter(({ geometry }) => geometry.type === 'Point')
      .map(({ properties, geometry }) => [properties.part, ...geometry.coordinates]);
  expect(rings([square(10)])).toEqual([
    ['truthRing', 10.5, 0.5],
    ['statedRing', 60.5, 0.5],
  ]);
  expect(rings(undefined)).toEqual([]);
});
