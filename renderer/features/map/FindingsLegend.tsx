import { Group, Paper, Text } from '@mantine/core';
import type { CSSProperties, ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { worstOf } from '../../state/catalog-problems.ts';
import { useCatalog } from '../../state/catalog.ts';
import { useFits } from '../../state/fits.ts';
import { useSelection } from '../../state/selection.ts';
import { COLOURS } from '../../ui/theme.ts';
import { MARK_COLOURS } from './finding-marks.ts';

const dot = (background: string): CSSProperties => ({ background, width: 10, height: 10, borderRadius: 5 });
const ENTRIES = {
  stated: ['Stated footprint', { borderTop: `2px solid ${COLOURS.footprint}`, width: 16 }],
  truth: ['True footprint', { borderTop: `3px solid ${COLOURS.truth}`, width: 16 }],
  error: ['Item with errors', dot(MARK_COLOURS.error)],
  warning: ['Item with warnings', dot(MARK_COLOURS.warning)],
} as const;

/** What the map's marks on an opened catalog stand for. */
export function FindingsLegend(): ReactNode {
  const id = useSelection((state) => state.id);
  const hasTruth = useFits(({ fitted }) => Boolean(fitted.get(id ?? '')?.truth));
  const found = useCatalog((state) => state.found);
  const marks = useFits(
    useShallow(({ fitted }) => {
      const drawn = [...found.byPosition].filter(([position]) => fitted.get(String(position))?.footprint);
      return [...new Set(drawn.map(([, problems]) => worstOf(problems)!))].sort();
    }),
  );
  const shown = [...(hasTruth ? (['stated', 'truth'] as const) : []), ...marks];
  if (shown.length === 0) return null;
  return (
    <Paper
      component="section"
      aria-label="Legend of findings"
      className="readout"
      w="max-content"
      maw="calc(100% - 20px)"
      shadow="xs"
      px="sm"
      py={6}
    >
      <Group style={{ gap: '2px 12px' }} justify="center">
        {shown.map((key) => (
          <Group key={key} gap={6}>
            <span style={ENTRIES[key][1]} />
            <Text size="xs">{ENTRIES[key][0]}</Text>
          </Group>
        ))}
      </Group>
    </Paper>
  );
}
