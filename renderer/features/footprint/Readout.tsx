import { Anchor, Group, Paper, Text, Tooltip } from '@mantine/core';
import type { ReactNode } from 'react';
import { bytes, count, metres, squareMetres } from '../../../shared/format.ts';
import type { Detail } from '../../engine/fit/messages.ts';
import { flyToWorstError } from '../../state/camera.ts';
import { useFits } from '../../state/fits.ts';
import { useSelection } from '../../state/selection.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { COLOURS } from '../../ui/theme.ts';

/** Only the text follows the fit. Rendering the whole readout again would take a third of a frame. */
function Live({ text }: { text(detail: Detail): string | undefined }): ReactNode {
  return useFits(({ detail }) => detail && text(detail)) ?? '…';
}

interface FigureProps {
  name: string;
  help: string;
  colour?: string;
  children: ReactNode;
}

function Figure({ name, help, colour, children }: FigureProps): ReactNode {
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

function Figures(): ReactNode {
  return (
    <Group component="dl" m={0} justify="space-between" gap="xs">
      <Figure
        name="Worst error"
        help="The farthest that the footprint and the data edge are from each other. Click to go there."
      >
        <Anchor component="button" inherit onClick={flyToWorstError}>
          <Live text={({ measures }) => metres(measures.errorMetres)} />
        </Anchor>
      </Figure>
      <Figure name="Vertices" help="Not counting the point that closes each ring.">
        <Live text={({ measures }) => measures.vertices.toLocaleString('en')} />
      </Figure>
      <Figure name="Size" help="The geometry as compact JSON.">
        <Live text={({ measures }) => bytes(measures.bytes)} />
      </Figure>
      <Figure colour={COLOURS.leftOut} name="Data left out" help="Valid pixels outside the footprint.">
        <Live text={({ coverage }) => coverage && squareMetres(coverage.leftOutArea)} />
      </Figure>
      <Figure
        colour={COLOURS.takenIn}
        name="Nodata taken in"
        help="Ground inside the footprint that has no valid pixel."
      >
        <Live text={({ coverage }) => coverage && squareMetres(coverage.takenInArea)} />
      </Figure>
    </Group>
  );
}

function Pinned(): ReactNode {
  const measures = useFits(({ detail }) => detail?.pinned?.measures);
  return (
    measures && (
      <Text fz={11} c="dimmed" mt={2} data-testid="Pinned">
        Pinned, dashed: {metres(measures.errorMetres)} off, {count(measures.vertices, 'vertex', 'vertices')},{' '}
        {bytes(measures.bytes)}
      </Text>
    )
  );
}

function Card({ children }: { children: ReactNode }): ReactNode {
  const isSettled = useFits((state) => state.isSettled);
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
      {children}
    </Paper>
  );
}

export function Readout(): ReactNode {
  const id = useSelection((state) => state.id);
  const described = useFits(({ detail }) => detail?.whole.id);
  const error = useFits(({ fitted }) => fitted.get(id ?? '')?.error);
  if (described === undefined && !error) return null;
  return (
    <Card>
      <Text size="xs" fw={600} mb={4} truncate>
        {described ?? id}
      </Text>
      {described === undefined ? <AdviceBox advice={error!} /> : <Figures />}
      <Pinned />
    </Card>
  );
}
