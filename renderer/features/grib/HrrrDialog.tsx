import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import { useMemo, useState, type ReactNode } from 'react';
import { HOUR_MS, type Selection } from '../../../shared/hrrr/archive.ts';
import { hrrrRecipe } from '../../../shared/hrrr/preset.ts';
import { InputError } from '../../../shared/problem.ts';
import { ask } from '../../engine/client.ts';
import { whileOpen } from '../../state/lifetime.ts';
import { attempt } from '../../state/notice.ts';
import { openInPlace } from '../../state/opening.ts';
import { showRecipe } from '../../state/recipe.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { useIsRefusedNear } from '../../ui/typed-text.ts';
import { HrrrForm, sizeOf } from './HrrrForm.tsx';

const useIsOpen = whileOpen.store(() => false);
const close = (): void => useIsOpen.setState(false);

export async function showHrrrDialog(): Promise<void> {
  useIsOpen.setState(true);
}

function lastWholeDay(): Selection {
  const day = new Date(Date.now() - 27 * HOUR_MS).toISOString().slice(0, 10);
  return { region: 'conus', product: 'sfc', cloud: 'aws', start: day, end: day };
}

function open(selection: Selection, mirror: string): Promise<void> {
  return openInPlace(mirror || 'NOAA HRRR', async (signal) => {
    // The engine makes a typed path absolute.
    const opened = mirror ? await ask('open', { store: { uri: mirror } }, signal) : undefined;
    if (opened && !('recipe' in opened))
      throw new InputError(
        `${mirror} is not a copy of the archive`,
        'Give the folder or the bucket that holds the forecasts.',
        'invalid-option',
      );
    const recipe = hrrrRecipe(selection, opened?.recipe.collections[0].asset_storage[0]);
    return () => showRecipe({ recipe, notes: [] });
  });
}

export function HrrrDialog(): ReactNode {
  const [selection, setSelection] = useState(lastWholeDay);
  const [mirror, setMirror] = useState('');
  const [form, setForm] = useState<HTMLElement | null>(null);
  const isRefused = useIsRefusedNear(form);
  const size = useMemo(() => (isRefused ? undefined : sizeOf(selection)), [selection, isRefused]);
  return (
    <Modal opened={useIsOpen()} onClose={close} title="NOAA HRRR forecasts">
      <Stack ref={setForm} gap="sm">
        <HrrrForm selection={selection} onChange={setSelection} />
        <TextInput
          label="Mirror"
          placeholder="None: read from the cloud"
          description="A folder or URL to read from. The catalog links to the cloud either way."
          value={mirror}
          onChange={({ target }) => setMirror(target.value)}
        />
        {typeof size === 'object' && <AdviceBox advice={size} />}
        <Group justify="space-between">
          <Text c="dimmed">{typeof size === 'string' && size}</Text>
          <Button disabled={typeof size !== 'string'} onClick={() => attempt(() => open(selection, mirror.trim()))}>
            Open
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
