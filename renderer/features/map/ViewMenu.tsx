import { Button, Checkbox, NativeSelect, Popover, Stack } from '@mantine/core';
import { IconStack2 } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { useOtherCollections } from '../../state/other-collections.ts';
import { prefer, usePreferences } from '../../state/preferences.ts';
import { Choice } from '../../ui/Choice.tsx';
import { Field } from '../../ui/Field.tsx';
import { useMapView, type ColourBy } from './view-options.ts';

const COLOURINGS: Record<ColourBy, string> = {
  none: 'Nothing',
  error: 'Error',
  vertices: 'Vertices',
  time: 'Date',
  collection: 'Collection',
};
const TILE_URL = z.string().regex(/^https?:\/\/(?=.*\{z\})(?=.*\{x\})(?=.*\{y\})/, 'write a URL with {z}, {x} and {y}');

function Options(): ReactNode {
  const [{ colourBy, under, hasGraticule, hasOthers }, { basemap }] = [useMapView(), usePreferences()];
  const hasSeveral = useOtherCollections(({ others }) => others.length > 0);
  return (
    <Stack gap="sm">
      <Choice
        label="Under the selected Item"
        choices={{
          imagery: ['Imagery'],
          mask: ['Mask', 'Valid pixels are white, and nodata dark.'],
          nothing: ['Nothing'],
        }}
        value={under}
        onChange={(next) => useMapView.setState({ under: next })}
      />
      <NativeSelect
        label="Colour by"
        data={Object.entries(COLOURINGS).map(([value, label]) => ({ value, label }))}
        value={colourBy}
        onChange={({ target }) => useMapView.setState({ colourBy: target.value as ColourBy })}
      />
      <Checkbox
        label="Graticule"
        checked={hasGraticule}
        onChange={({ target }) => useMapView.setState({ hasGraticule: target.checked })}
      />
      {hasSeveral && (
        <Checkbox
          label="Other Collections"
          checked={hasOthers}
          onChange={({ target }) => useMapView.setState({ hasOthers: target.checked })}
        />
      )}
      <Field
        label="Basemap URL"
        placeholder="https://…/{z}/{x}/{y}.png"
        schema={TILE_URL}
        value={basemap}
        onChange={(next) => prefer({ basemap: next })}
      />
    </Stack>
  );
}

export function ViewMenu(): ReactNode {
  return (
    <Popover position="bottom-start" width={280} shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" leftSection={<IconStack2 size={15} />}>
          View
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Options />
      </Popover.Dropdown>
    </Popover>
  );
}
