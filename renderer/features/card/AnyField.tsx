import { Button, Group, Modal, Textarea } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { sentence } from '../../../shared/format.ts';
import type { Item } from '../../../shared/items/item.ts';
import { messageOf } from '../../../shared/problem.ts';
import { isObject } from '../../../shared/stac/document.ts';
import { patchBetween } from '../../../shared/stac/merge-patch.ts';
import { serialise } from '../../../shared/stac/serialise.ts';
import { editSelected, faultOfEdit, useIdCheck } from '../../state/item-edits.ts';
import { assertNoLongInteger } from '../../ui/long-integers.ts';

function changeIn(before: string, text: string): { patch?: Record<string, unknown>; error?: string } {
  try {
    assertNoLongInteger(text);
    const patch = patchBetween(JSON.parse(before), JSON.parse(text));
    if (!isObject(patch)) return patch === undefined ? {} : { error: 'It must be an object.' };
    const fault = faultOfEdit(patch);
    return fault ? { error: `${sentence(fault.cause)} ${fault.fix}` } : { patch };
  } catch (error) {
    return { error: sentence(messageOf(error)) };
  }
}

/** Only what is changed is kept, so the rest of the Item still follows its files. */
export function AnyField({ item, onClose }: { item: Item; onClose(): void }): ReactNode {
  const [before] = useState(() => serialise(item));
  const [text, setText] = useState(before);
  const { patch, error } = changeIn(before, text);
  const { isChecking, fault } = useIdCheck(patch);
  return (
    <Modal opened onClose={onClose} title={`Edit ${item.id}`} size={760}>
      <Textarea
        aria-label="The Item as JSON"
        description="Only what you change is kept, as an edit of this one Item."
        data-autofocus
        rows={24}
        wrap="off"
        classNames={{ input: 'code' }}
        value={text}
        error={error ?? (fault && `${sentence(fault.cause)} ${fault.fix}`)}
        onChange={({ target }) => setText(target.value)}
      />
      <Group justify="end" gap={6} mt="sm">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button
          disabled={!patch || Boolean(fault)}
          loading={isChecking}
          onClick={() => (editSelected(patch), onClose())}
        >
          Keep
        </Button>
      </Group>
    </Modal>
  );
}
