import { Anchor, Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { IconSearch, IconX } from '@tabler/icons-react';
import { useMemo, type ReactNode } from 'react';
import { count, metres, moment } from '../../../shared/format.ts';
import { useFits } from '../../state/fits.ts';
import { goToItem } from '../../state/go-to-item.ts';
import { useFilter, useNameOf, useRows, type Row } from '../../state/rows.ts';
import { Histogram } from '../../ui/Histogram.tsx';
import { CollectionChoice } from './CollectionChoice.tsx';
import { ItemTable } from './ItemTable.tsx';
import { ScanStatus } from './ScanStatus.tsx';

function WorstOfAll(): ReactNode {
  const [revision, isSettled] = [useFits((state) => state.revision), useFits((state) => state.isSettled)];
  const [id, error] = useMemo(() => {
    let worst: [string, number] = ['', -1];
    const { errors } = useFits.getState();
    if (revision > 0 && errors.size > 1) errors.forEach((each, key) => each > worst[1] && (worst = [key, each]));
    return worst;
  }, [revision]);
  const name = useNameOf(id);
  if (error < 0) return null;
  return (
    <Anchor component="button" size="xs" title={name} c={isSettled ? undefined : 'dimmed'} onClick={() => goToItem(id)}>
      Worst: {metres(error)}
    </Anchor>
  );
}

const timeOfRow = ({ time }: Row): number => time;

function Times(): ReactNode {
  const [all, range] = [useRows((state) => state.all), useFilter(({ times }) => times)];
  return (
    <Histogram
      label="Time"
      of={all}
      read={timeOfRow}
      format={moment}
      range={range}
      onChange={(next) => useFilter.setState({ times: next })}
    />
  );
}

function Limits(): ReactNode {
  const filter = useFilter();
  return (['area', 'errors', 'times'] as const)
    .filter((key) => filter[key])
    .map((key) => (
      <Button
        key={key}
        variant="light"
        size="compact-xs"
        rightSection={<IconX size={12} />}
        onClick={() => useFilter.setState({ [key]: undefined })}
      >
        {{ area: 'In an area', errors: 'By error', times: 'By time' }[key]}
      </Button>
    ));
}

function Count(): ReactNode {
  const { all, listed } = useRows();
  const [total, shown] = useMemo(
    () => [all, listed].map((rows) => rows.reduce((sum, { kind }) => sum + Number(kind === 'Item'), 0)),
    [all, listed],
  );
  return (
    <Text component="h2" fw={600}>
      {shown < total && `${shown.toLocaleString('en')} of `}
      {count(total, 'Item')}
    </Text>
  );
}

export function ItemsPane(): ReactNode {
  const search = useFilter((state) => state.search);
  const isFilteredOut = useRows(({ all, listed }) => all.length > 0 && listed.length === 0);
  return (
    <nav className="pane" aria-label="Items">
      <Stack gap={8} p={12} pb={4}>
        <CollectionChoice />
        <Group justify="space-between">
          <Count />
          <WorstOfAll />
        </Group>
        <TextInput
          id="find"
          type="search"
          aria-label="Find an Item"
          placeholder="Find an Item"
          leftSection={<IconSearch size={14} />}
          value={search}
          onChange={({ target }) => useFilter.setState({ search: target.value })}
        />
        <Times />
        <Group gap={4} className="hides-if-empty">
          <Limits />
        </Group>
        <ScanStatus />
      </Stack>
      <ItemTable />
      {isFilteredOut && (
        <Text size="xs" c="dimmed" p="sm">
          No Item matches. Clear the search, or a limit above.
        </Text>
      )}
    </nav>
  );
}
