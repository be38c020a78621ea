import { Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { count, metres } from '../../shared/format.ts';
import type { Scene } from '../../shared/stac/scene.ts';
import { useFits } from '../fit/store.ts';
import { goToItem } from './go-to-item.ts';
import { useScan } from './scan.ts';
import { useSelection } from './selection.ts';

const ROW_PIXELS = 46;
const KEY_STEPS: Record<string, number | undefined> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

function Summary({ scene: { id, datetime, assets } }: { scene: Scene }): ReactNode {
  const fitted = useFits((state) => state.fitted.get(id));
  const error = useFits((state) => state.errors.get(id));
  const fileProblem = useScan(({ problems }) => problems.find(({ file }) => file === assets[0].href));
  const problem = fitted?.error ?? fitted?.notes[0] ?? fileProblem;
  const figures = [
    datetime.slice(0, 10),
    fitted?.footprint && count(fitted.footprint.vertices, 'vertex', 'vertices'),
    error !== undefined && metres(error),
  ];
  return (
    <>
      <div style={{ flex: 1, minWidth: 0 }}>
        <Text size="xs" fw={550} truncate title={id}>
          {id}
        </Text>
        <Text fz={11} c="dimmed" className="figure">
          {figures.filter(Boolean).join(' · ')}
        </Text>
      </div>
      {problem && (
        <IconAlertTriangle
          size={15}
          title={problem.cause}
          color={`var(--mantine-color-${fitted?.error ? 'red' : 'yellow'}-8)`}
        />
      )}
    </>
  );
}

export function ItemList({ scenes }: { scenes: Scene[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: scenes.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PIXELS,
    overscan: 8,
  });
  const selected = useSelection(({ id }) => scenes.findIndex((scene) => scene.id === id));
  useEffect(() => {
    if (selected >= 0) rows.scrollToIndex(selected);
  }, [selected, rows]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = KEY_STEPS[event.key];
    if (step === undefined || scenes.length === 0) return;
    event.preventDefault();
    goToItem(scenes[Math.max(0, Math.min(scenes.length - 1, selected + step))].id);
  };
  return (
    <div
      ref={scroller}
      className="scrolls"
      role="listbox"
      aria-label="Items"
      aria-activedescendant={selected < 0 ? undefined : `item-${selected}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: rows.getTotalSize(), position: 'relative' }}>
        {rows.getVirtualItems().map(({ index, start }) => (
          <div
            key={scenes[index].id}
            id={`item-${index}`}
            className="row"
            role="option"
            aria-selected={index === selected}
            style={{ position: 'absolute', top: start, height: ROW_PIXELS }}
            onClick={() => goToItem(scenes[index].id)}
          >
            <Summary scene={scenes[index]} />
          </div>
        ))}
      </div>
    </div>
  );
}
