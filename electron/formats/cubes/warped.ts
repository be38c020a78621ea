import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { traceOfPolygons } from '../../../shared/footprint/outline.ts';
import type { Trace } from '../../../shared/footprint/trace.ts';
import { between, ringContains, signedArea, type Point, type Ring } from '../../../shared/geometry/ring.ts';
import { RADIANS_PER_DEGREE, wrap } from '../../../shared/geometry/surface.ts';
import type { Outlined } from '../../datasets/dataset.ts';
import { traceRaster } from '../../pixels/trace/trace.ts';
import { Scatter } from '../shapes/scatter.ts';
import { outlinedBy } from '../shapes/shapes.ts';
import type { Variable } from './cube.ts';
import type { Line } from './line.ts';
import type { Frame, Lines } from './placing.ts';
import type { Slices } from './slices.ts';
import { readDegrees } from './units.ts';
import { readValues } from './values.ts';

/** Arrays of coordinates are kept at no more rows and columns than this. */
const MAX_NODES = 1000;
const VALUES_PER_READ = 1e6;
const CHECKS_PER_SIDE = 24;

type Vector = number[];

/** The valid cells, as rings through the corners of rows and columns. */
async function cellRings(slices: Slices, options: TraceOptions): Promise<Ring[]> {
  const { width, height } = slices;
  const grid = {
    width,
    height,
    transform: [1, 0, 0, 0, 1, 0] as Trace['grid']['transform'],
    crs: parseCrs('EPSG:4326'),
  };
  const raster = {
    grid,
    layers: async (chosen: TraceOptions) => slices.layers(chosen),
    unmasked: async () => undefined,
  };
  return (await traceRaster(raster, options, slices.notes)).rings;
}

function densified(ring: Ring, spacing: number): Ring {
  return ring.flatMap((from, at) => {
    const to = ring[(at + 1) % ring.length];
    const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / spacing);
    return Array.from({ length: steps }, (_, step) => between(from, to, step / steps));
  });
}

/** The two nodes around a place, and how far it is from the first to the second. Past the ends, that is beyond 0 to 1. */
function spanAt(place: number, count: number): [number, number, number] {
  const first = Math.max(0, Math.min(count - 2, Math.floor(place)));
  return [first, Math.min(count - 1, first + 1), place - first];
}

/** A grid whose rows or columns are not evenly spaced, such as a Gaussian one. */
export function unevenOutline(slices: Slices, { crs, x, y }: Lines): Outlined {
  const along = ({ centres }: Line, corner: number): number => {
    const [first, second, share] = spanAt(corner - 0.5, centres.length);
    return centres[first] + share * (centres[second] - centres[first]);
  };
  return {
    async outline(options) {
      const rings = (await cellRings(slices, { ...options, holes: false })).map((ring) =>
        densified(ring, 1).map(([column, row]): Point => [along(x, column), along(y, row)]),
      );
      if (rings.some((ring) => signedArea(ring) !== 0))
        return traceOfPolygons(
          rings.map((ring) => [ring]),
          crs,
          true,
        );
      const scatter = new Scatter(crs);
      scatter.add(rings.flat(2), 'points');
      return scatter.trace();
    },
  };
}

/** Stations, or the points of a track. */
export function stationsOutline({ crs, factors }: Frame, [y, x]: [Variable, Variable]): Outlined {
  return outlinedBy({
    crs,
    bytes: 0,
    async each(visit) {
      for (let start = 0; start < x.shape[0]; start += VALUES_PER_READ) {
        const count = [Math.min(VALUES_PER_READ, x.shape[0] - start)];
        const both = [await readValues(x, [start], count), await readValues(y, [start], count)];
        visit(
          Float64Array.from({ length: 2 * count[0] }, (_, at) => both[at % 2][at >> 1] * factors[1 - (at % 2)]),
          'points',
        );
      }
    },
  });
}

/** Every `stride`th row and column. */
async function nodesOf(variable: Variable, stride: number): Promise<Float64Array[]> {
  const [[height, width], outer, nodes] = [variable.shape.slice(-2), variable.shape.slice(0, -2), [] as Float64Array[]];
  const strip = stride * Math.ceil(VALUES_PER_READ / width / stride);
  for (let top = 0; top < height; top += strip) {
    const rows = Math.min(strip, height - top);
    const values = await readDegrees(variable, [...outer.map(() => 0), top, 0], [...outer.map(() => 1), rows, width]);
    for (let row = 0; row < rows; row += stride)
      nodes.push(values.subarray(row * width, (row + 1) * width).filter((_, column) => column % stride === 0));
  }
  return nodes;
}

/** A swath or a curvilinear grid, which gives each cell's longitude and latitude. */
export function curvilinearOutline(slices: Slices, cells: [Variable, Variable]): Outlined {
  const [crs, stride] = [parseCrs('EPSG:4326'), Math.ceil(Math.max(slices.width, slices.height) / MAX_NODES)];
  return {
    async outline(options) {
      const [latitudes, longitudes] = [await nodesOf(cells[0], stride), await nodesOf(cells[1], stride)];
      // Directions from the Earth's centre can be averaged anywhere, which degrees cannot.
      const direction = (row: number, column: number): Vector => {
        const [lat, lon] = [latitudes, longitudes].map((nodes) => nodes[row][column] * RADIANS_PER_DEGREE);
        return Math.abs(lat) > 1.571
          ? [NaN, NaN, NaN]
          : [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
      };
      const mix = (a: Vector, b: Vector, share: number): Vector =>
        a.map((value, at) => value + share * (b[at] - value));
      const place = ([column, row]: Point): Point => {
        const [[left, right, across], [upper, lower, down]] = [
          spanAt((column - 0.5) / stride, latitudes[0].length),
          spanAt((row - 0.5) / stride, latitudes.length),
        ];
        const [above, below] = [upper, lower].map((each) => mix(direction(each, left), direction(each, right), across));
        const [x, y, z] = mix(above, below, down);
        return [wrap(Math.atan2(y, x) / RADIANS_PER_DEGREE), Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE];
      };
      const rings = await cellRings(slices, { ...options, holes: false });
      const lattice = (side: number): Point[] =>
        Array.from({ length: side * side }, (_, at): Point => [
          ((at % side) + 0.5) * (slices.width / side),
          (Math.floor(at / side) + 0.5) * (slices.height / side),
        ])
          .filter((point) => rings.some((ring) => ringContains(ring, point)))
          .map(place);
      const edges = rings.map((ring) => densified(ring, stride / 2).map(place));
      // The edge of a global grid folds onto itself, and encloses nothing.
      if (
        edges.every((edge) => edge.every(([x]) => Number.isFinite(x))) &&
        edges.some((edge) => signedArea(edge) !== 0)
      ) {
        const trace = traceOfPolygons(
          edges.map((edge) => [edge]),
          crs,
        );
        const [across, , west, , down, north] = trace.grid.transform;
        const isCovered = ([x, y]: Point): boolean =>
          [-720, -360, 0, 360, 720].some((turn) =>
            trace.rings.some((ring) => ringContains(ring, [(x + turn - west) / across, (y - north) / down])),
          );
        if (lattice(CHECKS_PER_SIDE).every(isCovered)) return trace;
      }
      const scatter = new Scatter(crs);
      scatter.add([...edges.flat(), ...lattice(Math.min(400, Math.max(slices.width, slices.height)))].flat(), 'points');
      return scatter.trace(180 / Math.max(slices.width, slices.height, 180));
    },
  };
}
