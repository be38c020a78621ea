import { Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { count, metres } from '../../shared/format.ts';
import type { Scene } from '../../shared/stac/scene.ts';
import { VirtualList } from '../controls/VirtualList.tsx';
import { useFits } from '../fit/store.ts';
import { goToItem } from './go-to-item.ts';
import { useScan } from './scan.ts';
import { useSelection } from './selection.ts';

function Summary({ scene: { id, datetime, assets } }: { scene: Scene }): ReactNode {
  const fitted = useFits((state) => state.fitted.get(id));
  const error = useFits((state) => state.errors.get(id));
  const fileProblem = useScan(({ problems }) => problems.find(({ file }) => file === assets[0]?.href));
  const problem = fitted?.error ?? fitted?.notes[0] ?? fileProblem;
  const figures = [
    datetime.replace(/T00:00:00Z|:\d\d(\.\d+)?Z/, '').replace('T', ' '),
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
  const selected = useSelection(({ id }) => scenes.findIndex((scene) => scene.id === id));
  return (
    <VirtualList
      label="Items"
      rows={scenes}
      selected={selected}
      onPick={({ id }) => goToItem(id)}
      render={(scene) => <Summary scene={scene} />}
    />
  );
}
