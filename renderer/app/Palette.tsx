import { Group, Kbd, Modal, SimpleGrid, Text } from '@mantine/core';
import { Spotlight } from '@mantine/spotlight';
import { IconSearch } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { useRecentPlaces } from '../features/open/RecentPlaces.tsx';
import { openRecent } from '../state/open-and-save.ts';
import { useRecipe } from '../state/recipe.ts';
import { ALL_COMMANDS, isAvailable, perform, useShowsShortcuts, type Command } from './commands.ts';

const MOD = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
const keysOf = (keys?: string): ReactNode => keys && <Kbd size="xs">{keys.replace('Mod', MOD)}</Kbd>;
const GESTURES = [
  { label: 'Next or previous Item, in the table', keys: '↓ ↑' },
  { label: 'List the Items in an area', keys: 'Shift+drag' },
];

export function Palette(): ReactNode {
  const available = useRecipe(useShallow((state) => ALL_COMMANDS.filter((command) => isAvailable(command, state))));
  const recent = useRecentPlaces().map((place): Command => ({
    label: `Open ${place.uri}`,
    run: () => openRecent(place),
  }));
  // The palette gives the focus back as it closes, and a command may want it.
  const actions = [...available, ...recent].map((command) => ({
    id: command.label,
    label: command.label,
    rightSection: keysOf(command.keys),
    onClick: () => setTimeout(perform, 50, command),
  }));
  return (
    <>
      <Spotlight
        actions={actions}
        shortcut={null}
        highlightQuery
        limit={12}
        nothingFound="No such command"
        attributes={{ content: { 'aria-label': 'Commands' } }}
        searchProps={{ 'aria-label': 'Command', placeholder: 'Type a command', leftSection: <IconSearch size={18} /> }}
      />
      <Modal
        opened={useShowsShortcuts()}
        onClose={() => useShowsShortcuts.setState(false)}
        title="Shortcuts"
        size={680}
      >
        <SimpleGrid cols={2} spacing="xl" verticalSpacing={6}>
          {[...ALL_COMMANDS, ...GESTURES]
            .filter(({ keys }) => keys)
            .map(({ label, keys }) => (
              <Group key={label} justify="space-between">
                <Text size="xs">{label}</Text>
                {keysOf(keys)}
              </Group>
            ))}
        </SimpleGrid>
      </Modal>
    </>
  );
}
