import { Button, Group, Paper, Text } from '@mantine/core';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Readout } from '../footprint/Readout.tsx';
import { ColourScale } from '../grib/ColourScale.tsx';
import { useLayer } from '../grib/store.ts';
import { AdviceBox } from '../problems/AdviceBox.tsx';
import { COLOURS } from '../shell/theme.ts';
import { showAll } from './camera.ts';
import { useRecipe } from '../recipe/store.ts';

const LEGEND = [
  ['Data edge', { borderTop: `3px solid ${COLOURS.truth}`, width: 16 }],
  ['Footprint', { borderTop: `2px solid ${COLOURS.footprint}`, width: 16 }],
  ['Worst error', { border: `2px solid ${COLOURS.worst}`, borderRadius: 6, width: 12, height: 12 }],
] as const;
const NO_MAP = {
  cause: 'the map cannot be drawn, most likely because WebGL is off',
  fix: 'Switch on graphics acceleration. Tuning and export work without the map.',
};

export function MapView(): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [hasFailed, setHasFailed] = useState(false);
  const showsLayer = useLayer(({ chosen }) => chosen !== undefined);
  const isCatalog = useRecipe((state) => state.isCatalog);
  useEffect(() => {
    const created = import('./create-map.ts').then(({ createMap }) => createMap(container.current!));
    created.catch(() => setHasFailed(true));
    return () => void created.then((remove) => remove()).catch(() => undefined);
  }, []);
  return (
    <main className="map-pane">
      <div ref={container} className="map" data-testid="map" aria-busy />
      <Group className="map-top" gap="xs">
        {!isCatalog && (
          <Paper shadow="xs" px="sm" h={30} component={Group}>
            {LEGEND.map(([name, style]) => (
              <Group key={name} gap={6}>
                <span style={style} />
                <Text size="xs">{name}</Text>
              </Group>
            ))}
          </Paper>
        )}
        <Button variant="default" onClick={() => showAll()}>
          Show all
        </Button>
        {hasFailed && <AdviceBox advice={NO_MAP} />}
      </Group>
      {showsLayer ? <ColourScale /> : <Readout />}
    </main>
  );
}
