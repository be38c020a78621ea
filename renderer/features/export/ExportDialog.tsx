import { Button, Group, Modal, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { allow, useConsent } from '../../state/consent.ts';
import { attempt } from '../../state/notice.ts';
import { pickLocation, usePicker } from '../../state/pick.ts';
import { useRecipe } from '../../state/recipe.ts';
import { AccessFields } from '../../ui/AccessFields.tsx';
import { ConsentPrompt } from '../../ui/ConsentPrompt.tsx';
import { Section } from '../../ui/Section.tsx';
import { SubmitButton } from '../../ui/SubmitButton.tsx';
import { ChangePreview } from './ChangePreview.tsx';
import { Preflight } from './Preflight.tsx';
import { Formats, PublishOptions, UnusedOptions } from './PublishOptions.tsx';
import { PublishToApi } from './PublishToApi.tsx';
import { RemovalDialog } from './RemovalDialog.tsx';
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
    const { lastCopies = 0 } = run.summary;
    return (
      <>
        {lastCopies > 0 && (
          <Button variant="default" onClick={() => useExport.setState({ removal: { lastCopies } })}>
            Delete the last copies…
          </Button>
        )}
        {run.summary.errors > 0 && (
          <SubmitButton variant="default" onClick={() => void startExport({ retriesFailed: run.summary!.canRetry })}>
            Retry failed
          </SubmitButton>
        )}
        <Button onClick={close}>Done</Button>
      </>
    );
  }
  return (
    <SubmitButton disabled={!canStart} onClick={() => void startExport()}>
      {run?.progress ? 'Resume' : 'Export'}
    </SubmitButton>
  );
}

export function ExportDialog(): ReactNode {
  const allowed = useConsent();
  const { isOpen, destination, run, removal } = useExport();
  const isCovered = usePicker(({ question }) => question !== undefined) || removal !== undefined;
  const collections = useRecipe(({ recipe }) => (isOpen ? recipe?.collections : undefined));
  const isRunning = run?.status === 'running';
  return (
    <Modal
      opened={isOpen}
      onClose={close}
      closeOnEscape={!isCovered}
      trapFocus={!isCovered}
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
          <>
            <Formats />
            <Section title="Links, layout and queue" startsClosed isBare>
              <PublishOptions />
            </Section>
            <UnusedOptions />
          </>
        )}
        <ConsentPrompt allowed={allowed} allow={allow} steps={collections?.flatMap(({ tasks = [] }) => tasks)} />
        {run ? (
          <RunView {...run} />
        ) : (
          <>
            <ChangePreview />
            <Preflight />
          </>
        )}
        {run?.summary?.catalog && <PublishToApi catalog={{ ...destination, uri: run.summary.catalog }} />}
        <Group justify="end" gap="xs">
          <Actions run={run} canStart={destination.uri.trim() !== ''} />
        </Group>
      </Stack>
      <RemovalDialog />
    </Modal>
  );
}
