import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useId, useRef, type KeyboardEvent, type ReactNode } from 'react';

interface Props<T> {
  label: string;
  rows: T[];
  /** An index, or -1. */
  selected: number;
  rowPixels?: number;
  onPick(row: T): void;
  render(row: T): ReactNode;
}

const TWO_LINES_PIXELS = 46;
const KEY_STEPS: Record<string, number | undefined> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

/** A list of any length, with one row selected by click or by key. */
export function VirtualList<T>({
  label,
  rows,
  selected,
  rowPixels = TWO_LINES_PIXELS,
  onPick,
  render,
}: Props<T>): ReactNode {
  const [scroller, prefix] = [useRef<HTMLDivElement>(null), useId()];
  const view = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowPixels,
    overscan: 8,
  });
  useEffect(() => {
    if (selected >= 0) view.scrollToIndex(selected);
  }, [selected, view]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = KEY_STEPS[event.key];
    if (step === undefined || rows.length === 0) return;
    event.preventDefault();
    onPick(rows[Math.max(0, Math.min(rows.length - 1, selected + step))]);
  };
  return (
    <div
      ref={scroller}
      className="scrolls"
      role="listbox"
      aria-label={label}
      aria-activedescendant={selected < 0 ? undefined : prefix + selected}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: view.getTotalSize(), position: 'relative' }}>
        {view.getVirtualItems().map(({ index, start }) => (
          <div
            key={index}
            id={prefix + index}
            className="row"
            role="option"
            aria-selected={index === selected}
            style={{ position: 'absolute', top: start, height: rowPixels }}
            onClick={() => onPick(rows[index])}
          >
            {render(rows[index])}
          </div>
        ))}
      </div>
    </div>
  );
}
