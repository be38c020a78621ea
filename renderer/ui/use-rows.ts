import { useState } from 'react';

export interface Rows<T> {
  /** The list, and after it the row that is being added. */
  rows: T[];
  /** True while the last row lacks what it needs, and so is not in the list. */
  isAdding: boolean;
  add(row: T): void;
  set(at: number, change: Partial<T>): void;
  remove(at: number): void;
}

/** A list that is edited row by row. A new row joins it only once it is whole, so that no stand-in is ever written. */
export function useRows<T extends object>(
  list: T[],
  isWhole: (row: T) => boolean,
  onChange: (list: T[] | undefined) => void,
): Rows<T> {
  const [added, setAdded] = useState<T>();
  return {
    rows: added ? [...list, added] : list,
    isAdding: added !== undefined,
    add: setAdded,
    set(at, change) {
      if (at < list.length) return onChange(list.with(at, { ...list[at], ...change }));
      const row = { ...added!, ...change };
      setAdded(isWhole(row) ? undefined : row);
      if (isWhole(row)) onChange([...list, row]);
    },
    remove: (at) =>
      at < list.length ? onChange(list.length > 1 ? list.toSpliced(at, 1) : undefined) : setAdded(undefined),
  };
}
