import { Button, Checkbox, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { ownPartOf } from '../../../shared/footprint/options.ts';
import { copyCommand, copyForStactools } from '../../state/copy.ts';
import { pin, useFits } from '../../state/fits.ts';
import { attempt } from '../../state/notice.ts';
import { editOptions, hasOwnFit, override, selectedOptions, useRecipe } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';

export function OverrideSwitch(): ReactNode {
  const id = useSelection((state) => state.id);
  const isChecked = useRecipe((state) => hasOwnFit(state, id));
  return (
    <Checkbox
      label="Give the selected Item its own fit"
      disabled={id === undefined}
      checked={isChecked}
      onChange={({ target }) => override(id!, target.checked ? selectedOptions() : undefined)}
    />
  );
}

export function FitActions(): ReactNode {
  const pinned = useFits((state) => state.pinned);
  const button = (label: string, onClick: () => void): ReactNode => (
    <Button variant="default" size="compact-xs" onClick={onClick}>
      {label}
    </Button>
  );
  return (
    <Group gap={6}>
      {button(pinned ? 'Unpin' : 'Pin to compare', () => pin(pinned ? undefined : ownPartOf(selectedOptions())))}
      {pinned && button('Go back to the pinned', () => editOptions(pinned))}
      {button('Copy command', () => attempt(async () => copyCommand()))}
      {button('Copy for stactools', () => attempt(async () => copyForStactools()))}
    </Group>
  );
}
