import { Group, Paper, Text, UnstyledButton } from '@mantine/core';
import type { ReactNode } from 'react';
import { useOtherCollections } from '../../state/other-collections.ts';
import { showCollection } from '../../state/recipe.ts';
import { colourOfCollection, useMapView } from './view-options.ts';

/** More names would cover the map. The menu above the table has them all. */
const NAMED = 4;

export function OthersLegend(): ReactNode {
  const hasOthers = useMapView((state) => state.hasOthers);
  const drawn = useOtherCollections(({ others }) => others).filter(({ items }) => items.length > 0);
  if (!hasOthers || drawn.length === 0) return null;
  return (
    <Paper shadow="xs" px="sm" component={Group} role="group" aria-label="Other Collections" style={{ gap: '0 12px' }}>
      {drawn.slice(0, NAMED).map(({ id, position, isSample }) => (
        <UnstyledButton key={position} h={30} title={`Go to ${id}`} onClick={() => showCollection(position)}>
          <Group gap={6} wrap="nowrap">
            <span style={{ borderTop: `2px dashed ${colourOfCollection(position)}`, width: 16 }} />
            <Text size="xs" maw={150} truncate>
              {id}
            </Text>
            {isSample && (
              <Text size="xs" c="dimmed">
                (sample)
              </Text>
            )}
          </Group>
        </UnstyledButton>
      ))}
      {drawn.length > NAMED && (
        <Text size="xs" c="dimmed" lh="30px">
          and {drawn.length - NAMED} more
        </Text>
      )}
    </Paper>
  );
}
