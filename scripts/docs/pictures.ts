import { fit } from '../../shared/footprint/fit.ts';
import { measure, trueShape } from '../../shared/footprint/measure.ts';
import type { FootprintOptions } from '../../shared/footprint/options.ts';
import { count, metres } from '../../shared/format.ts';
import { boxOf, type Point, type Polygon } from '../../shared/geometry/ring.ts';
import { traceFile } from '../../test/support/rasters.ts';

const PANEL = { width: 270, height: 170, margin: 14, caption: 40 };

/** One raster under several settings, side by side, in plain lon/lat. */
export async function picture(file: string, panels: [caption: string, options: FootprintOptions][]): Promise<string> {
  const { width, height, margin, caption } = PANEL;
  const data = trueShape([(await traceFile(file, { shape: 'outline', holes: true })).trace], {});
  const fitted = [];
  for (const [label, options] of panels) {
    const traces = [(await traceFile(file, options)).trace];
    const footprint = fit(traces, options);
    fitted.push({ label, footprint, error: measure(traces, footprint, options).errorMetres });
  }
  const [west, south, east, north] = boxOf([data, ...fitted.map(({ footprint }) => footprint.polygons)].flat(3));
  const place = ([lon, lat]: Point): string[] =>
    [
      margin + ((lon - west) / (east - west)) * (width - 2 * margin),
      margin + ((north - lat) / (north - south)) * (height - 2 * margin),
    ].map((value) => value.toFixed(1));
  const path = (polygons: Polygon[]): string =>
    polygons
      .flat()
      .map((ring) => `M${ring.map(place).join(' ')}Z`)
      .join('');
  const groups = fitted.map(({ label, footprint: { polygons, vertices }, error }, i) =>
    [
      `<g transform="translate(${i * width})"><use href="#data"/>`,
      `<path d="${path(polygons)}" fill="none" stroke="#3b5bdb" stroke-width="1.3"/>`,
      ...polygons
        .flat(2)
        .map(place)
        .map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2" fill="#3b5bdb"/>`),
      `<text x="${width / 2}" y="${height + 10}" font-weight="600">${label}</text>`,
      `<text x="${width / 2}" y="${height + 28}" fill="#555">${count(vertices, 'vertex', 'vertices')}, ${metres(error)} off</text></g>`,
    ].join(''),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${panels.length * width}" height="${height + caption}" font-family="sans-serif" font-size="13" text-anchor="middle">`,
    `<defs><path id="data" d="${path(data)}" fill="#ffd98a" fill-rule="evenodd"/></defs><rect width="100%" height="100%" fill="#fff"/>`,
    ...groups,
    '</svg>\n',
  ].join('\n');
}
