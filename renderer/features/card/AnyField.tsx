import { Button, Group, Modal, Textarea } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { sentence } from '../../../shared/format.ts';
import type { Item } from '../../../shared/items/item.ts';
import { isObject } from '../../../shared/stac/document.ts';
import { patchBetween } from '../../../shared/stac/merge-patch.ts';
import { serialise } from '../../../shared/stac/serialise.ts';
import { editSelected, faultOfEdit, useIdCheck } from '../../state/item-edits.ts';
import { assertNoLongInteger } from '../../ui/long-integers.ts';
import { refusalOf } from '../../ui/refusals.ts';
import { useFormText } from '../../ui/use-typed-text.ts';

function changeIn(before: string, text: string): { patch?: Record<string, unknown>; error?: string } {
  try {
    assertNoLongInteger(text);
    const patch = patchBetween(JSON.parse(before), JSON.parse(text));
    if (!isObject(patch)) return patch === undefined ? {} : { error: 'Write one object, in braces.' };
    const fault = faultOfEdit(patch);
    return fault ? { error: `${sentence(fault.cause)} ${fault.fix}` } : { patch };
  } catch (error) {
    return { error: refusalOf(error) };
  }
}

/** Only what is changed is kept, so the rest of the Item still follows its files. */
export function AnyField({ item, onClose }: { item: Item; onClose(): void }): ReactNode {
  const [before] = useState(() => serialise(item));
  const [text, setText] = useState(before);
  const { patch, error } = changeIn(before, text);
  const { isChecking, fault } = useIdCheck(patch);
  const refusal = error ?? (fault && `${sentence(fault.cause)} ${fault.fix}`);
  const isTouched = text !== before;
  const keep = (): void => (patch && editSelected(patch), onClose());
  const ref = useFormText({
    label: `JSON of ${item.id}`,
    text: isTouched ? text : undefined,
    refusal,
    isChecking,
    apply: keep,
    drop: onClose,
  });
  return (
    <Modal
      opened
      closeOnClickOutside={!isTouched}
      closeOnEscape={!isTouched}
      onClose={onClose}
      title={`Edit ${item.id}`}
      size={760}
    >
      <Textarea
        aria-label="The Item as JSON"
        description="Only what you change is kept, as an edit of this one Item."
        data-autofocus
        rows={24}
        wrap="off"
        classNames={{ input: 'code' }}
        value={text}
        ref={ref}
        error={refusal}
        onChange={({ target }) => setText(target.value)}
      />
      <Group justify="end" gap={6} mt="sm">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button disabled={!patch || Boolean(fault)} loading={isChecking} onClick={keep}>
          Keep
        </Button>
      </Group>
    </Modal>
  );
}
