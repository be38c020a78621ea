import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { recipeSchema } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { Field } from '../controls/Field.tsx';
import { AccessFields } from '../locations/AccessFields.tsx';
import { pickLocation, usePicker } from '../locations/pick.ts';
import { edit, useRecipe } from '../recipe/store.ts';
import { attempt } from '../shell/Notice.tsx';
import { RunView } from './RunView.tsx';
import { cancelExport, startExport, useExport, type Run } from './store.ts';

const close = (): void => useExport.setState({ isOpen: false });

function changeDestination(change: Partial<Store>): void {
  useExport.setState(({ destination }) => ({ destination: { ...destination, ...change }, run: undefined }));
}

async function browse(): Promise<void> {
  const { destination } = useExport.getState();
  const picked = await pickLocation(
    'destination',
    destination.uri.includes('://') ? { start: destination } : { near: destination.uri || undefined },
  );
  if (picked) changeDestination(picked);
}

function Actions({ run, canStart }: { run?: Run; canStart: boolean }): ReactNode {
  if (run?.status === 'running') {
    return (
      <Button variant="default" onClick={cancelExport}>
        Cancel
      </Button>
    );
  }
  if (run?.summary) {
    return (
      <>
        {run.summary.errors > 0 && (
          <Button variant="default" onClick={() => void startExport(run.summary!.canRetry)}>
            Retry failed
          </Button>
        )}
        <Button onClick={close}>Done</Button>
      </>
    );
  }
  return (
    <Button disabled={!canStart} onClick={() => void startExport()}>
      {run?.progress ? 'Resume' : 'Export'}
    </Button>
  );
}

export function ExportDialog(): ReactNode {
  const { isOpen, destination, run } = useExport();
  const isPicking = usePicker(({ question }) => question !== undefined);
  const queue = useRecipe(({ recipe }) => recipe?.queue);
  const isRunning = run?.status === 'running';
  return (
    <Modal
      opened={isOpen}
      onClose={close}
      closeOnEscape={!isPicking}
      trapFocus={!isPicking}
      title="Export the catalog"
      size={640}
    >
      <Stack gap="sm">
        <Group gap="xs" align="end">
          <TextInput
            flex={1}
            label="Folder or bucket"
            data-autofocus
            disabled={isRunning}
            value={destination.uri}
            onChange={({ target }) => changeDestination({ uri: target.value })}
          />
          <Button variant="default" disabled={isRunning} onClick={() => attempt(browse)}>
            Browse…
          </Button>
        </Group>
        {!isRunning && <AccessFields store={destination} columns={2} onChange={changeDestination} />}
        {!isRunning && !run?.summary && (
          <Field
            label="Queue"
            placeholder="None: build on this machine"
            schema={recipeSchema.shape.queue.unwrap()}
            value={queue}
            onChange={(value) => edit({ queue: value })}
          />
        )}
        {run ? (
          <RunView {...run} />
        ) : (
          <Text size="xs" c="dimmed">
            Every file of every collection is built. Only what is new or changed is written, and a file that Stacsmith
            did not write is never replaced.
          </Text>
        )}
        <Group justify="end" gap="xs">
          <Actions run={run} canStart={destination.uri.trim() !== ''} />
        </Group>
      </Stack>
    </Modal>
  );
}
