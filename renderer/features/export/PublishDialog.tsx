import { Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import { kindOf } from '../../../shared/stac/document.ts';
import { follow } from '../../engine/client.ts';
import { asShown, editsOf, useCatalog, type CatalogState } from '../../state/catalog.ts';
import { whileOpen } from '../../state/lifetime.ts';
import { usePublishForm } from './PublishToApi.tsx';

const useDialog = whileOpen.store<{ isOpen: boolean }>(() => ({ isOpen: false }));

export const showPublishDialog = (): void => useDialog.setState({ isOpen: true });

/** Says how what is sent differs from the catalog's files, and from the screen. */
function describeScope(state: CatalogState): string {
  const { documents, recovered = new Map(), found } = state;
  const kinds = documents.map((document) => kindOf(document));
  const counted = (['Collection', 'Item'] as const).map((kind) =>
    count(kinds.filter((each) => each === kind).length, kind),
  );
  // A recovered edit whose document has left the catalog is the only kind that records an id.
  const lost = [...recovered.values()].filter((origin) => 'id' in origin).length;
  const edits = Object.keys(editsOf(state)).length - lost;
  const errors = found.all.filter(({ severity }) => severity === 'error').length;
  return [
    `The whole catalog is published as it is on screen: ${counted.join(' and ')}.`,
    edits > 0 && `That includes the unsaved edits to ${count(edits, 'document')}, which publishing does not save.`,
    lost > 0 && `It leaves out ${count(lost, 'recovered document')} that the catalog has lost.`,
    errors > 0 && `The list of problems has ${count(errors, 'error')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

const OPEN_WHERE_SERVED =
  'Copy the catalog and its files to a bucket or web site and open it there, so that relative hrefs lead there. Change any other href under JSON.';

function Contents(): ReactNode {
  const state = useCatalog();
  const form = usePublishForm(state.uri ?? '', OPEN_WHERE_SERVED, (request, signal) =>
    follow('catalog/publish', { ...asShown(useCatalog.getState()), ...request }, signal),
  );
  return (
    <Stack gap="sm">
      <Text size="sm">{describeScope(state)}</Text>
      {form}
    </Stack>
  );
}

/** Sends an opened catalog to a STAC API. */
export function PublishDialog(): ReactNode {
  const isOpen = useDialog((state) => state.isOpen);
  return (
    <Modal
      opened={isOpen}
      onClose={() => useDialog.setState({ isOpen: false })}
      closeOnClickOutside={false}
      title="Publish to a STAC API"
      size={600}
    >
      <Contents />
    </Modal>
  );
}
