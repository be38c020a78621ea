import { isGeographic } from '../../../shared/crs/crs.ts';
import type { Grid } from '../../../shared/footprint/trace.ts';
import { wrap } from '../../../shared/geometry/surface.ts';
import type { Sketch } from '../../datasets/dataset.ts';
import { madeImage } from '../../pixels/made-image.ts';
import { eastward, type Visit } from './scatter.ts';

const SIDE = 2048;
const DOT_RADIUS = 3;
const PEN_RADIUS = 1;
const INK = [0xe8, 0x59, 0x0c];

/** Draws points and edges over the grid of their footprint, for the map to show beneath it. */
export function sketcherOf({ width: columns, height: rows, transform, crs }: Grid): { draw: Visit; sketch: Sketch } {
  const [across, , west, , down, north] = transform;
  const [width, height] = [columns, rows].map((side) => Math.ceil((side * SIDE) / Math.max(columns, rows)));
  const [xStep, yStep] = [(across * columns) / width, (down * rows) / height];
  const [marks, middle, isInDegrees] = [
    new Uint8Array(width * height),
    west + (across * columns) / 2,
    isGeographic(crs),
  ];
  const dab = (x: number, y: number, radius: number): void => {
    const longitude = isInDegrees && Math.abs(x - middle) > 180 ? middle + wrap(x - middle) : x;
    const [column, row] = [Math.floor((longitude - west) / xStep), Math.floor((y - north) / yStep)];
    const [left, right] = [Math.max(0, column - radius), Math.min(width, column + radius + 1)];
    for (let at = Math.max(0, row - radius); left < right && at <= Math.min(height - 1, row + radius); at++)
      marks.fill(1, at * width + left, at * width + right);
  };
  const draw: Visit = (xy, form) => {
    for (let at = 0; at < xy.length; at += 2) {
      const [x, y] = [xy[at], xy[at + 1]];
      dab(x, y, form === 'points' ? DOT_RADIUS : PEN_RADIUS);
      if (form === 'points' || at === 0) continue;
      const [run, rise] = [isInDegrees ? eastward(x, xy[at - 2]) : xy[at - 2] - x, xy[at - 1] - y];
      const steps = Math.min(2 * SIDE, Math.max(Math.abs(run / xStep), Math.abs(rise / yStep)));
      for (let step = 1; step < steps; step++) dab(x + (run * step) / steps, y + (rise * step) / steps, PEN_RADIUS);
    }
  };
  const palette = new Uint16Array(3 * 256);
  INK.forEach((level, channel) => (palette[256 * channel + 1] = 257 * level));
  const layout = { key: 'sketch', width, height, blockWidth: width, blockHeight: height, palette };
  return {
    draw,
    sketch: {
      grid: { width, height, transform: [xStep, 0, west, 0, yStep, north], crs },
      pixels: { image: madeImage(Uint8Array, layout, async () => marks), nodata: ['0'] },
    },
  };
}
