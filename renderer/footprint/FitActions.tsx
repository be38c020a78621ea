import { Button, Checkbox, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { ownPartOf } from '../../shared/footprint/options.ts';
import { pin, useFits } from '../fit/store.ts';
import { useSelection } from '../items/selection.ts';
import { editOptions, override, useCollection, useOptions } from '../recipe/store.ts';
import { perform } from '../shell/commands.ts';

export function OverrideSwitch(): ReactNode {
  const [id, { overrides = {} }, options] = [useSelection((state) => state.id), useCollection(), useOptions()];
  return (
    <Checkbox
      label="Give the selected Item its own fit"
      disabled={id === undefined}
      checked={Object.hasOwn(overrides, id ?? '')}
      onChange={({ target }) => override(id!, target.checked ? options : undefined)}
    />
  );
}

export function FitActions(): ReactNode {
  const [pinned, options] = [useFits((state) => state.pinned), useOptions()];
  const button = (label: string, onClick: () => void): ReactNode => (
    <Button variant="default" size="compact-xs" onClick={onClick}>
      {label}
    </Button>
  );
  return (
    <Group gap={6}>
      {button(pinned ? 'Unpin' : 'Pin to compare', () => pin(pinned ? undefined : ownPartOf(options)))}
      {pinned && button('Go back to the pinned', () => editOptions(pinned))}
      {button('Copy command', () => perform('copy-command'))}
      {button('Copy for stactools', () => perform('copy-stactools'))}
    </Group>
  );
}
