import { Anchor, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useMemo, useState, type ReactNode } from 'react';
import { count, metres } from '../../shared/format.ts';
import { useFits } from '../fit/store.ts';
import { showCollection, useRecipe } from '../recipe/store.ts';
import { goToItem } from './go-to-item.ts';
import { ItemList } from './ItemList.tsx';
import { useScan } from './scan.ts';
import { ScanStatus } from './ScanStatus.tsx';

function WorstOfAll(): ReactNode {
  const errors = useFits((state) => state.errors);
  const isSettled = useFits((state) => state.isSettled);
  if (errors.size < 2 || !isSettled) return null;
  const [id, error] = [...errors].reduce((worst, next) => (next[1] > worst[1] ? next : worst));
  return (
    <Anchor component="button" size="xs" title={id} onClick={() => goToItem(id)}>
      Worst: {metres(error)}
    </Anchor>
  );
}

function CollectionChoice(): ReactNode {
  const { recipe, current } = useRecipe();
  if (recipe!.collections.length === 1) return null;
  const data = recipe!.collections.map(({ id }, index) => ({ value: String(index), label: id }));
  return (
    <NativeSelect
      aria-label="Collection on screen"
      data={data}
      value={current}
      onChange={({ target }) => showCollection(Number(target.value))}
    />
  );
}

export function ItemsPane(): ReactNode {
  const all = useScan((state) => state.scenes);
  const [search, setSearch] = useState('');
  const scenes = useMemo(
    () => all.map(({ scene }) => scene).filter(({ id }) => id.toLowerCase().includes(search.trim().toLowerCase())),
    [all, search],
  );
  return (
    <nav className="pane" aria-label="Items">
      <Stack gap={8} p={12} style={{ borderBottom: 'var(--line)' }}>
        <CollectionChoice />
        <Group justify="space-between">
          <Text component="h2" fw={600}>
            {scenes.length < all.length && `${scenes.length.toLocaleString('en')} of `}
            {count(all.length, 'Item')}
          </Text>
          <WorstOfAll />
        </Group>
        <TextInput
          type="search"
          aria-label="Find an Item"
          placeholder="Find an Item"
          leftSection={<IconSearch size={14} />}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <ScanStatus />
      </Stack>
      <ItemList scenes={scenes} />
    </nav>
  );
}
