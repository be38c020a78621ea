import { Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { IconCopy, IconSearch } from '@tabler/icons-react';
import { useMemo, useState, type ReactNode } from 'react';
import { bytes, count } from '../../../shared/format.ts';
import { addressesOf } from '../../../shared/grib/addresses.ts';
import type { GribLayer } from '../../../shared/grib/layers.ts';
import { copy } from '../../state/copy.ts';
import { useFits } from '../../state/fits.ts';
import { VirtualList } from '../../ui/VirtualList.tsx';
import { chooseLayer, useLayer, type LayerRow } from './store.ts';

const THREE_LINES_PIXELS = 62;

function useRows(): LayerRow[] {
  const item = useFits(({ detail }) => detail?.whole);
  return useMemo(
    () =>
      Object.entries(item?.assets ?? {}).flatMap(([asset, { href }]) =>
        Object.entries((item!.assets[asset]['grib:layers'] ?? {}) as Record<string, GribLayer>).map(([key, layer]) => ({
          key,
          asset,
          href,
          layer,
        })),
      ),
    [item],
  );
}

const wordsOf = ({ level, forecast_valid: forecast, qualifiers = [] }: GribLayer): string =>
  [level, forecast, ...qualifiers].filter(Boolean).join(' · ');

/** With both ends included, as in an HTTP Range header. The size of a file's last message may be unknown. */
const rangeOf = ({ start_byte: start, byte_size: size }: GribLayer): string =>
  size === null ? `Bytes ${start} to the end` : `Bytes ${start}–${start + size - 1} · ${bytes(size)}`;

function Row({ layer }: LayerRow): ReactNode {
  return (
    <>
      <div style={{ flex: 1, minWidth: 0 }}>
        <Text size="xs" truncate title={layer.description ?? layer.variable}>
          <b>{layer.variable}</b> {layer.description}
        </Text>
        <Text fz={11} c="dimmed" truncate>
          {wordsOf(layer)}
        </Text>
        <Text fz={11} c="dimmed" truncate className="figure">
          {rangeOf(layer)}
        </Text>
      </div>
      <Text fz={11} c="dimmed" ta="right" className="figure">
        {layer.unit}
      </Text>
    </>
  );
}

export function LayerTable(): ReactNode {
  const all = useRows();
  const chosen = useLayer((state) => state.chosen);
  const [search, setSearch] = useState('');
  const terms = search.toLowerCase().split(/\s+/);
  const rows = all.filter(({ layer }) =>
    terms.every((term) =>
      `${layer.variable} ${layer.description ?? ''} ${wordsOf(layer)}`.toLowerCase().includes(term),
    ),
  );
  const addresses = chosen && addressesOf(chosen.href, chosen.layer);
  return (
    <div className="pane" style={{ height: '100%' }}>
      <Stack gap={6} p={12} style={{ borderBottom: 'var(--line)' }}>
        <TextInput
          type="search"
          aria-label="Find a layer"
          placeholder={`Find among ${count(all.length, 'layer')}`}
          leftSection={<IconSearch size={14} />}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <Group gap={6} grow>
          {(
            [
              ['subfile', '/vsisubfile'],
              ['vrt', 'vrt://'],
            ] as const
          ).map(([kind, label]) => (
            <Button
              key={kind}
              variant="default"
              size="compact-xs"
              aria-label={`Copy ${label}`}
              leftSection={<IconCopy size={13} />}
              disabled={!addresses}
              title={addresses?.[kind]}
              onClick={() => copy(addresses![kind], addresses![kind])}
            >
              {label}
            </Button>
          ))}
        </Group>
      </Stack>
      <VirtualList
        label="Layers"
        rows={rows}
        rowPixels={THREE_LINES_PIXELS}
        selected={rows.findIndex(({ key, asset }) => key === chosen?.key && asset === chosen.asset)}
        onPick={(row) => void chooseLayer(row)}
        render={(row) => <Row {...row} key={row.key} />}
      />
    </div>
  );
}
