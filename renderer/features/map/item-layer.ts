import type { FeatureCollection } from 'geojson';
import { metres, moment } from '../../../shared/format.ts';
import type { Box } from '../../../shared/geometry/ring.ts';
import { wrap } from '../../../shared/geometry/surface.ts';
import { overlaps, widthOf } from '../../state/boxes.ts';
import { showingItems, useFits } from '../../state/fits.ts';
import { figureOf, useRows, type Row } from '../../state/rows.ts';
import { SCALE } from '../../ui/colour-scale.ts';
import { rangeBy } from '../../ui/range.ts';
import { COLOURS } from '../../ui/theme.ts';
import { drawItem } from './drawing.ts';
import { DISTINCT, useMapView } from './view-options.ts';

/** With more Items in view, the map shows one dot in each cell of a lattice. */
const MAX_SHAPES = 1500;
const CELLS = 80;

function colouring(rows: Row[]): { colourOf(row: Row): string; rankOf(row: Row): number; key: [string, string][] } {
  const { colourBy } = useMapView.getState();
  if (colourBy === 'none') return { colourOf: () => COLOURS.others, rankOf: () => 0, key: [] };
  if (colourBy === 'collection') {
    const colours = new Map(
      [...new Set(rows.map(({ collection }) => collection))].map((name, i) => [name, DISTINCT[i % DISTINCT.length]]),
    );
    return {
      colourOf: ({ collection }) => colours.get(collection)!,
      rankOf: () => 0,
      key: [...colours].slice(0, DISTINCT.length).map(([name, colour]) => [colour, name || 'None']),
    };
  }
  const rankOf = (row: Row): number => figureOf(row, colourBy);
  const [low, high] = rangeBy(rows, rankOf);
  const colourAt = (value: number): string =>
    SCALE[Math.round(((SCALE.length - 1) * (value - low)) / (high - low || 1))] ?? COLOURS.others;
  const format = { error: metres, time: moment, vertices: (value: number) => String(Math.round(value)) }[colourBy];
  return {
    colourOf: (row) => colourAt(rankOf(row)),
    rankOf,
    key:
      low <= high ? [...new Set([low, (low + high) / 2, high])].map((value) => [colourAt(value), format(value)]) : [],
  };
}

/** The cell that holds a box's centre, as a small integer. The numbers repeat only 4,096 cells away, far out of view. */
function cellOf(box: Box, side: number): number {
  const column = Math.round(wrap(box[0] + widthOf(box) / 2) / side);
  const row = Math.round((box[1] + box[3]) / 2 / side);
  return ((column & 0xf_ff) << 12) | (row & 0xf_ff);
}

/**
 * The listed Items within a box. In a crowd, the one with the highest figure stands for its cell. Undefined when that is
 * the crowd already `drawn`, as it mostly is during a refit.
 */
export function drawItemsIn(view: Box, drawn: { crowd?: string }): FeatureCollection | undefined {
  const [{ fitted }, { listed }] = [useFits.getState(), useRows.getState()];
  const { colourOf, rankOf, key } = colouring(listed);
  const side = Math.min(360, widthOf(view)) / CELLS;
  const cells = new Map<number, Row>();
  const firstInView: Row[] = [];
  let inView = 0;
  // This runs over every Item at every revision, so it makes no list of them and no object for any.
  for (let at = 0; at < listed.length; at++) {
    const row = listed[at];
    const box = fitted.get(row.id)?.footprint?.bbox;
    if (!box || !overlaps(box, view)) continue;
    if (++inView <= MAX_SHAPES) firstInView.push(row);
    const cell = cellOf(box, side);
    if (!cells.has(cell) || rankOf(row) > rankOf(cells.get(cell)!)) cells.set(cell, row);
  }
  const isCrowded = inView > MAX_SHAPES;
  const shown = isCrowded ? [...cells.values()] : firstInView;
  useMapView.setState({ key, crowd: isCrowded ? inView : undefined });
  showingItems(isCrowded ? [] : shown.map(({ id }) => id));
  const crowd = isCrowded ? `${side} ${[...cells].map(([cell, row]) => cell + row.id + colourOf(row))}` : undefined;
  if (isCrowded && crowd === drawn.crowd) return undefined;
  drawn.crowd = crowd;
  return {
    type: 'FeatureCollection',
    features: shown.flatMap((row) => drawItem(fitted.get(row.id)!, colourOf(row), isCrowded)),
  };
}
