import { Anchor, Group, Paper, Text, Tooltip } from '@mantine/core';
import type { ReactNode } from 'react';
import { bytes, metres, squareMetres } from '../../shared/format.ts';
import { useFits } from '../fit/store.ts';
import { useSelection } from '../items/selection.ts';
import { showError } from '../map/camera.ts';
import { AdviceBox } from '../problems/AdviceBox.tsx';

function Figure({ name, help, children }: { name: string; help: string; children: ReactNode }): ReactNode {
  return (
    <Tooltip label={help}>
      <div className="figure">
        <Text component="dt" fz={11} c="dimmed">
          {name}
        </Text>
        <Text component="dd" size="lg" fw={600} data-testid={name}>
          {children}
        </Text>
      </div>
    </Tooltip>
  );
}

export function Readout(): ReactNode {
  const id = useSelection((state) => state.id);
  const detail = useFits((state) => state.detail);
  const error = useFits(({ fitted }) => fitted.get(id ?? '')?.error);
  const isSettled = useFits((state) => state.isSettled);
  if (!detail && !error) return null;
  const { measures, coverage } = detail ?? {};
  return (
    <Paper
      component="section"
      aria-label="Readout"
      aria-busy={!isSettled}
      className="readout"
      shadow="md"
      px="md"
      py="xs"
    >
      <Text size="xs" fw={600} mb={4} truncate>
        {detail?.id ?? id}
      </Text>
      {measures ? (
        <Group component="dl" m={0} justify="space-between" gap="xs">
          <Figure
            name="Worst error"
            help="The farthest that the footprint and the data edge are from each other. Click to go there."
          >
            <Anchor component="button" inherit onClick={() => showError(measures.worstPoint, measures.errorMetres)}>
              {metres(measures.errorMetres)}
            </Anchor>
          </Figure>
          <Figure name="Vertices" help="Not counting the point that closes each ring.">
            {measures.vertices.toLocaleString('en')}
          </Figure>
          <Figure name="Size" help="The geometry as compact JSON.">
            {bytes(measures.bytes)}
          </Figure>
          <Figure name="Data left out" help="Valid pixels outside the footprint.">
            {coverage ? squareMetres(coverage.leftOutArea) : '…'}
          </Figure>
          <Figure name="Nodata taken in" help="Ground inside the footprint that has no valid pixel.">
            {coverage ? squareMetres(coverage.takenInArea) : '…'}
          </Figure>
        </Group>
      ) : (
        <AdviceBox advice={error!} />
      )}
    </Paper>
  );
}
