import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { toNative } from '../../../shared/footprint/trace.ts';
import type { Band } from '../../../shared/items/item-draft.ts';
import { adviceOf, hasCode, InputError, type Advice } from '../../../shared/problem.ts';
import { bandOf } from '../../datasets/bands.ts';
import type { Dataset, NamedPart, Outlined, Part, SplitBy } from '../../datasets/dataset.ts';
import type { Raster } from '../../pixels/raster.ts';
import { sketcherOf } from '../shapes/sketch.ts';
import { auxiliariesOf, axesOf, type Axes } from './axes.ts';
import { contradictionOf } from './contradiction.ts';
import { numbersOf, textOf, tidied, type Cube, type Variable } from './cube.ts';
import { describeCube } from './describe.ts';
import { frameOf, gridOfLines, linesOf, type Lines } from './placing.ts';
import { Slices } from './slices.ts';
import { stepsOf } from './times.ts';
import { dataTypeOf, fillsOf, markOf } from './values.ts';
import { curvilinearOutline, stationsOutline, unevenOutline } from './warped.ts';

/** GDAL shows each slice as a band. A longer list would say nothing that `cube:variables` does not. */
const MOST_BANDS = 32;

function bandFor(variable: Variable, nodata: number | undefined = fillsOf(variable)[0]): Band {
  const [scale, offset] = ['scale_factor', 'add_offset'].map(
    (name) => numbersOf(variable, name).map((value) => tidied(value, { dataType: 'float32' }))[0],
  );
  return bandOf(dataTypeOf(variable), {
    nodata,
    unittype: textOf(variable, 'units'),
    scale,
    offset,
  });
}

async function partsOf(cube: Cube, { timeline }: Axes, by: SplitBy): Promise<NamedPart[]> {
  if (by === 'variable') {
    const auxiliary = auxiliariesOf(cube);
    const isPlaced = ({ name }: Variable): boolean => {
      try {
        return Boolean(axesOf(cube, name));
      } catch {
        return false;
      }
    };
    return cube.variables
      .filter((each) => !auxiliary.has(each) && isPlaced(each))
      .map(({ name }) => ({ name, part: { variable: name } }));
  }
  return by === 'time' ? stepsOf(timeline) : [];
}

/** Where each cell has its longitude and latitude, those place rows and columns that have no CRS, or a wrong one. */
async function usableLines(cube: Cube, axes: Axes, options: TraceOptions, notes: Advice[]): Promise<Lines | undefined> {
  if (!(axes.lines || axes.isSpatial) || axes.dimensions[0] === axes.dimensions[1]) return undefined;
  if (!axes.cells) return linesOf(cube, axes, options, notes);
  const lines = await linesOf(cube, axes, options, notes).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    if (hasCode(error, 'invalid-georeference'))
      notes.push({ ...adviceOf(error), cause: `${error.message}, so its longitudes and latitudes place it` });
    return undefined;
  });
  const contradiction = lines && !(options.crs && options.force_crs) && (await contradictionOf(axes, lines));
  if (contradiction) notes.push(contradiction);
  return contradiction ? undefined : lines;
}

/** Cells that are on no even grid are shown by their edge. */
function withEdgeSketched({ outline }: Outlined, options: TraceOptions): Outlined {
  return {
    outline,
    async sketch() {
      const { grid, rings } = await outline({ ...options, shape: 'outline' });
      const { draw, sketch } = sketcherOf(grid);
      for (const ring of rings)
        draw(
          [...ring, ring[0]].flatMap((corner) => toNative(grid, corner)),
          'ring',
        );
      return sketch;
    },
  };
}

function shapeOf(
  cube: Cube,
  axes: Axes,
  lines: Lines | undefined,
  slices: Slices,
  options: TraceOptions,
): Raster | Outlined {
  if (!lines)
    return axes.cells
      ? withEdgeSketched(curvilinearOutline(slices, axes.cells), options)
      : stationsOutline(frameOf(cube, axes, options), axes.lines!);
  if (!lines.x.isEven || !lines.y.isEven) return withEdgeSketched(unevenOutline(slices, lines), options);
  const bands = slices.countOf() > MOST_BANDS ? 1 : slices.countOf();
  return {
    grid: gridOfLines(lines),
    layers: async (chosen) => slices.layers(chosen),
    unmasked: async () => undefined,
    pixels: async () => ({ image: slices.image(bands), nodata: Array<string>(bands).fill('nan') }),
    slices: (noData) => ({
      pixels: { image: slices.image(slices.countOf(), noData), nodata: Array<string>(slices.countOf()).fill('nan') },
      bands: Array<Band>(slices.countOf()).fill(bandFor(axes.data[0], markOf(axes.data[0]))),
    }),
  };
}

/** A cube that follows the CF conventions, or as much of them as xarray and GDAL write. */
export async function openCube(cube: Cube, part: Part | undefined, options: TraceOptions): Promise<Dataset> {
  try {
    let axes = axesOf(cube, part?.variable ?? options.subdataset);
    const notes: Advice[] = [];
    const lines = await usableLines(cube, axes, options, notes);
    if (!lines && axes.cells) axes = { ...axes, dimensions: axes.cells[0].dimensions.slice(-2) as Axes['dimensions'] };
    const isFlipped = Boolean(lines?.x.isEven && lines.y.isEven && lines.y.step > 0 && !lines.rotated);
    const slices = new Slices(axes, isFlipped, part?.time);
    const shape = shapeOf(cube, axes, lines, slices, options);
    const count = 'grid' in shape && slices.countOf() <= MOST_BANDS ? slices.countOf() : 0;
    return {
      ...shape,
      mediaType: cube.mediaType,
      bands: Array.from({ length: count }, () => bandFor(axes.data[0])),
      // With GDAL's prefix too, by which recipes know them.
      tags: Object.fromEntries(
        Object.entries(cube.attributes).flatMap(([name, value]) =>
          [name, `NC_GLOBAL#${name}`].map((key) => [key, String(value)]),
        ),
      ),
      notes,
      parts: (by) => partsOf(cube, axes, by),
      contents: (later) => (later.push(...slices.notes), describeCube(cube, axes, lines, later, part)),
      close: cube.close,
    };
  } catch (error) {
    cube.close?.();
    throw error;
  }
}
