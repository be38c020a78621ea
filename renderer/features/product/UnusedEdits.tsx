import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useOwnItem, useRecipe, ownCollectionOf } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';
import { reassign, useUnusedEdits } from '../../state/unused-edits.ts';
import { Section } from '../../ui/Section.tsx';

function UnusedEdit({ id }: { id: string }): ReactNode {
  const selected = useSelection((state) => state.id);
  const { properties, ...fields } = useOwnItem().edits?.[id] ?? {};
  const hasFit = useRecipe((state) => Boolean(ownCollectionOf(state)?.overrides?.[id]));
  const changes = [...Object.keys({ ...(properties as object), ...fields }), ...(hasFit ? ['its own fit'] : [])];
  return (
    <Stack component="li" aria-label={id} gap={4} style={{ overflowWrap: 'anywhere' }}>
      <Text size="xs">
        <b>{id}</b>
        <Text span display="block" fz={11} c="dimmed">
          {changes.join(', ')}
        </Text>
      </Text>
      <Group gap={6}>
        <Button variant="default" size="compact-xs" disabled={!selected} onClick={() => reassign(id, selected)}>
          Give to the selected Item
        </Button>
        <Button variant="default" size="compact-xs" onClick={() => reassign(id)}>
          Remove
        </Button>
      </Group>
    </Stack>
  );
}

/** The card edits and the fits that are kept for an id which no Item has. Nothing is shown while there are none. */
export function UnusedEdits(): ReactNode {
  const ids = [...new Set(useUnusedEdits().map(({ item }) => item!))];
  if (ids.length === 0) return null;
  return (
    <Section title="Edits with no Item">
      <Text fz={11} c="dimmed" mt={-6}>
        No Item has these ids. Their changes stay in the recipe, and are not exported.
      </Text>
      <Stack component="ul" gap="sm" m={0} p={0}>
        {ids.map((id) => (
          <UnusedEdit key={id} id={id} />
        ))}
      </Stack>
    </Section>
  );
}
