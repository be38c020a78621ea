import { Anchor, Group, Paper, Text, Tooltip } from '@mantine/core';
import type { ReactNode } from 'react';
import { bytes, count, metres, squareMetres } from '../../shared/format.ts';
import { useFits } from '../fit/store.ts';
import { useSelection } from '../items/selection.ts';
import { showError } from '../map/camera.ts';
import { AdviceBox } from '../problems/AdviceBox.tsx';
import { COLOURS } from '../shell/theme.ts';

function Figure({
  name,
  help,
  colour,
  children,
}: {
  name: string;
  help: string;
  colour?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <Tooltip label={help}>
      <div className="figure">
        <Text component="dt" fz={11} c="dimmed">
          {colour && <span className="swatch" style={{ background: colour }} />}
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
          <Figure colour={COLOURS.leftOut} name="Data left out" help="Valid pixels outside the footprint.">
            {coverage ? squareMetres(coverage.leftOutArea) : '…'}
          </Figure>
          <Figure
            colour={COLOURS.takenIn}
            name="Nodata taken in"
            help="Ground inside the footprint that has no valid pixel."
          >
            {coverage ? squareMetres(coverage.takenInArea) : '…'}
          </Figure>
        </Group>
      ) : (
        <AdviceBox advice={error!} />
      )}
      {detail?.pinned && (
        <Text fz={11} c="dimmed" mt={2} data-testid="Pinned">
          Pinned, dashed: {metres(detail.pinned.measures.errorMetres)} off,{' '}
          {count(detail.pinned.measures.vertices, 'vertex', 'vertices')}, {bytes(detail.pinned.measures.bytes)}
        </Text>
      )}
    </Paper>
  );
}
