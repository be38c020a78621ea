import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { SeverityIcon } from './ProblemList.tsx';
import { describeRefused, discardTypedTexts, type Entry } from './typed-text.ts';

/** A line for each editor whose text is not in force. */
export function RefusedTexts({ refused }: { refused: Entry[] }): ReactNode {
  return refused.map((entry, i) => {
    const { label, refusal, editor, reveal } = entry;
    const show = editor ? () => editor.element?.focus() : reveal;
    return (
      <Group key={i} h={30} px={12} gap={8} wrap="nowrap">
        <SeverityIcon severity="error" />
        <Text size="xs" truncate flex={1} title={refusal}>
          <b>{describeRefused(entry)}</b> {refusal}
        </Text>
        {show && (
          <Button variant="light" size="compact-xs" aria-label={`Show ${label}`} onClick={show}>
            Show
          </Button>
        )}
        <Button variant="default" size="compact-xs" onClick={() => discardTypedTexts(entry)}>
          Discard the text
        </Button>
      </Group>
    );
  });
}
