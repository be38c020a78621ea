import type { Cells, Place } from './cells.ts';

/** Where slight cells weigh more than this share of the others, as in a map of classes, they may well be valid. */
const COLLAR_SHARE = 0.2;

/**
 * The cells that a hull will probably need, guessed from their stored sizes alone, so that a store can send them at
 * once. The hull's edge runs where slight cells meet the others. A wrong guess costs bytes or requests, and no more.
 */
export function likelyRim(cells: Cells): Place[] {
  const { columns, rows } = cells;
  const corners: Place[] = [0, rows - 1].flatMap((row): Place[] => [
    [0, row],
    [columns - 1, row],
  ]);
  if (!corners.some((corner) => cells.isSlight(...corner))) return [];
  // In each row, the first and the last cell that is not slight. They cross in a row that has none.
  const spans = Array.from({ length: rows }, (_, row) => {
    let [first, last] = [0, columns - 1];
    while (first < columns && cells.isSlight(first, row)) first++;
    while (last >= first && cells.isSlight(last, row)) last--;
    return first > last ? [columns, -1] : [first, last];
  });
  const [above, below] = [reachBefore(spans, columns), reachBefore(spans.toReversed(), columns).reverse()];
  const [collar, edge]: Place[][] = [[], []];
  for (let row = 0; row < rows; row++) {
    const near = spans.slice(Math.max(0, row - 1), row + 2);
    // Between these, the data reaches past a cell on all four diagonals, or else to the image's border.
    const [left, right] = [Math.max(above[row][0], below[row][0]), Math.min(above[row][1], below[row][1])];
    for (let column = 0; column < columns; column++) {
      const isCollar = column < spans[row][0] || column > spans[row][1];
      const meetsCollar = near.some(
        ([first, last]) => Math.max(0, column - 1) < first || Math.min(columns - 1, column + 1) > last,
      );
      const isCorner = (row === 0 || row === rows - 1) && (column === 0 || column === columns - 1);
      if (isCollar) collar.push([column, row]);
      else if (isCorner || (meetsCollar && (column <= left || column >= right))) edge.push([column, row]);
    }
  }
  return cells.bytesIn(collar) <= COLLAR_SHARE * cells.bytesIn(edge) ? [...collar, ...edge] : [];
}

/** For each row, how far left and right the rows before it reach. */
function reachBefore(spans: number[][], columns: number): number[][] {
  let reach = [columns, -1];
  return spans.map(([first, last]) => {
    const before = reach;
    reach = [Math.min(reach[0], first), Math.max(reach[1], last)];
    return before;
  });
}
