import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import { startExport, useExport } from './store.ts';

const close = (): void => useExport.setState({ removal: undefined });

function remove(): void {
  close();
  void startExport({ prunes: true });
}

/** Asks before an export removes what could not be made again. */
export function RemovalDialog(): ReactNode {
  const removal = useExport((state) => state.removal);
  if (!removal) return null;
  const isOfCopies = 'lastCopies' in removal;
  return (
    <Modal
      opened
      centered
      onClose={close}
      zIndex={250}
      title={
        isOfCopies
          ? `Delete ${count(removal.lastCopies, 'last copy', 'last copies')}?`
          : 'Remove Items whose files are gone?'
      }
    >
      <Stack gap="sm">
        <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
          {isOfCopies
            ? 'No Item uses these files, and their originals are no longer in the source.'
            : `The export stopped: ${removal.cause}.`}
        </Text>
        <Text size="sm">
          {isOfCopies
            ? 'Once they are deleted, they cannot be made again.'
            : 'If a drive is not connected, connect it and export again. If the files are gone for good, their Items can be removed, along with any copies of those files in the catalog. That cannot be undone.'}
        </Text>
        <Group justify="end" gap="xs">
          <Button variant="default" data-autofocus onClick={close}>
            Keep them
          </Button>
          <Button color="red.9" onClick={remove}>
            {isOfCopies ? 'Delete them' : 'Remove them'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
