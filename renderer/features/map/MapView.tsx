import { Button, Group, Paper, Text } from '@mantine/core';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Advice } from '../../../shared/problem.ts';
import { limitToView, showAll } from '../../state/camera.ts';
import { useFits } from '../../state/fits.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { COLOURS } from '../../ui/theme.ts';
import { ClassLegend } from './ClassLegend.tsx';
import { OthersLegend } from './OthersLegend.tsx';
import { theMap } from './the-map.ts';
import { useMapView } from './view-options.ts';
import { ViewMenu } from './ViewMenu.tsx';

const LEGEND = [
  ['Data edge', { borderTop: `3px solid ${COLOURS.truth}`, width: 16 }],
  ['Footprint', { borderTop: `2px solid ${COLOURS.footprint}`, width: 16 }],
  ['Worst error', { border: `2px solid ${COLOURS.worst}`, borderRadius: 6, width: 12, height: 12 }],
] as const;
const NO_MAP: Advice = {
  code: 'map-failed',
  cause: 'the map cannot be drawn, most likely because WebGL is off',
  fix: 'Switch on graphics acceleration. Tuning and export work without the map.',
};

function Legend(): ReactNode {
  const [key, crowd, hasDetail] = [
    useMapView((state) => state.key),
    useMapView((state) => state.crowd),
    useFits(({ detail }) => detail !== undefined),
  ];
  const entries =
    key.length > 0
      ? key.map(
          ([colour, meaning]) => [meaning, { background: colour, width: 10, height: 10, borderRadius: 2 }] as const,
        )
      : hasDetail && !crowd
        ? LEGEND
        : [];
  return (
    <Paper
      shadow="xs"
      px="sm"
      mih={30}
      component={Group}
      role="group"
      aria-label="Legend"
      className="hides-if-empty"
      style={{ gap: '0 12px' }}
    >
      {entries.map(([name, style], i) => (
        <Group key={i} gap={6}>
          <span style={style} />
          <Text size="xs">{name}</Text>
        </Group>
      ))}
      {crowd && (
        <Text size="xs" c="dimmed">
          Zoom in for shapes
        </Text>
      )}
    </Paper>
  );
}

function Cursor(): ReactNode {
  const cursor = useMapView((state) => state.cursor);
  return (
    cursor && (
      <Paper className="cursor figure" fz={11} px={6} data-testid="cursor">
        {cursor}
      </Paper>
    )
  );
}

/** `children` lie along its foot. */
export function MapView({ children }: { children: ReactNode }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [hasFailed, setHasFailed] = useState(false);

  useEffect(() => {
    theMap().then(
      (map) => {
        container.current?.append(map.getContainer());
        map.resize();
      },
      () => setHasFailed(true),
    );
  }, []);
  return (
    <main className="map-pane">
      <div ref={container} />
      <Group className="map-top" gap={6}>
        <ViewMenu />
        <Button variant="default" onClick={showAll}>
          Show all
        </Button>
        <Button variant="default" title="Or hold Shift and drag a box" onClick={limitToView}>
          List Items in view
        </Button>
        <Legend />
        <OthersLegend />
        {hasFailed && <AdviceBox advice={NO_MAP} />}
        <ClassLegend />
      </Group>
      <Cursor />
      {children}
    </main>
  );
}
