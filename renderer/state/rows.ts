import { useMemo } from 'react';
import { create } from 'zustand';
import { Extent } from '../../shared/geometry/extent.ts';
import type { Box } from '../../shared/geometry/ring.ts';
import { kindOf, type Kind } from '../../shared/stac/document.ts';
import { timeOf } from '../../shared/stac/span.ts';
import type { Label } from '../engine/fit/messages.ts';
import type { Range } from '../ui/range.ts';
import { overlaps } from './boxes.ts';
import { useCatalog } from './catalog.ts';
import { useFits } from './fits.ts';
import { whileShown } from './lifetime.ts';
import { ownCollectionOf } from './recipe.ts';
import { useScan } from './scan.ts';

/** One line of the table, whether of a recipe or of a catalog. */
export interface Row {
  /** What selects it: a scene's id, or a document's position. */
  id: string;
  /** The id that is written. */
  name: string;
  lowerName: string;
  kind?: Kind;
  /** Milliseconds since 1970, or NaN. */
  time: number;
  collection: string;
  hasFileProblem?: boolean;
}

export type Order = 'name' | 'time' | 'vertices' | 'error';

interface Filter {
  search: string;
  times?: Range;
  errors?: Range;
  area?: Box;
  order: Order;
}

export const useFilter = whileShown.store<Filter>(() => ({ search: '', order: 'name' }));
/** `listed` are those that pass the filter, in its order. */
export const useRows = create<{ all: Row[]; sorted: Row[]; listed: Row[] }>(() => ({
  all: [],
  sorted: [],
  listed: [],
}));

export function figureOf(row: Row, order: Exclude<Order, 'name'>): number {
  const { fitted, errors } = useFits.getState();
  return (
    (order === 'time' ? row.time : order === 'error' ? errors.get(row.id) : fitted.get(row.id)?.footprint?.vertices) ??
    NaN
  );
}

export function boxOfRows(rows: Row[]): Box | undefined {
  const [extent, { fitted }] = [new Extent(), useFits.getState()];
  for (const { id } of rows) {
    const box = fitted.get(id)?.footprint?.bbox;
    if (box) extent.add(box);
  }
  return extent.box();
}

function filter(): void {
  const [{ search, times, errors, area }, { sorted }, { fitted }] = [
    useFilter.getState(),
    useRows.getState(),
    useFits.getState(),
  ];
  const text = search.trim().toLowerCase();
  const isWithin = (value: number, [low, high]: Range): boolean => value >= low && value <= high;
  const passes = (row: Row): boolean =>
    row.lowerName.includes(text) &&
    (!times || isWithin(row.time, times)) &&
    (!errors || isWithin(figureOf(row, 'error'), errors)) &&
    (!area || overlaps(fitted.get(row.id)?.footprint?.bbox, area));
  useRows.setState({ listed: text || times || errors || area ? sorted.filter(passes) : sorted });
}

/** Earliest first, and else the most first. An Item with no figure, such as one that failed, leads. */
function sort(all = useRows.getState().all): void {
  const { order } = useFilter.getState();
  const keys =
    order === 'name'
      ? undefined
      : Float64Array.from(all, (row) => (order === 'time' ? 1 : -1) * figureOf(row, order)).map((key) =>
          Number.isNaN(key) ? -1e300 : key,
        );
  useRows.setState({ all, sorted: keys ? [...all.keys()].sort((a, b) => keys[a] - keys[b]).map((i) => all[i]) : all });
  filter();
}

const NAMES = new Intl.Collator('en', { numeric: true });
/** A recipe's Items are kept in the order of their names. A catalog's documents stay in the order of its tree. */
const byName = (a: Row, b: Row): number => NAMES.compare(a.name, b.name);

function withLabel(row: Row, label: Label | undefined): Row {
  return label ? { ...row, name: label.name, lowerName: label.name.toLowerCase(), time: Date.parse(label.time) } : row;
}

/** The id that the Item of a row is written with. */
export function useNameOf(id: string | undefined): string | undefined {
  const all = useRows((state) => state.all);
  return useMemo(() => all.find((row) => row.id === id)?.name ?? id, [all, id]);
}

export function keepRowsCurrent(): void {
  useFilter.subscribe(({ order }, before) => (order === before.order ? filter() : sort()));
  useScan.subscribe(({ drafts, generation }, before) => {
    if (drafts === before.drafts) return;
    const collection = ownCollectionOf()?.id ?? '';
    const kept = generation === before.generation ? useRows.getState().all : [];
    sort(
      kept
        .concat(
          drafts.slice(kept.length).map(({ id, time, filesWithProblems }) => ({
            id,
            name: id,
            lowerName: id.toLowerCase(),
            kind: 'Item',
            time,
            collection,
            hasFileProblem: filesWithProblems !== undefined,
          })),
        )
        .sort(byName),
    );
  });
  useCatalog.subscribe(({ documents }, before) => {
    if (documents === before.documents || documents.length === 0) return;
    sort(
      documents.map((document, i) => ({
        id: String(i),
        name: String(document.id),
        lowerName: String(document.id).toLowerCase(),
        kind: kindOf(document),
        time: Date.parse(timeOf(document)),
        collection: String(document.collection ?? ''),
      })),
    );
  });
  useFits.subscribe(({ relabelled }, before) => {
    if (!relabelled || relabelled === before.relabelled) return;
    const { all } = useRows.getState();
    sort(all.map((row) => withLabel(row, relabelled.get(row.id))).sort(byName));
  });
  // Rows do not jump about while their figures are still coming in.
  useFits.subscribe(({ isSettled }, before) => {
    const { order, errors, area } = useFilter.getState();
    if (isSettled && !before.isSettled && (order === 'error' || order === 'vertices' || errors || area)) sort();
  });
}
