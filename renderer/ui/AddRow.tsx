import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  label: string;
  /** What the row that is being added still lacks, like “a name”. Undefined while none is being added. */
  lacking: string | undefined;
  onAdd(): void;
}

/** The end of a list that `useRows` holds. */
export function AddRow({ label, lacking, onAdd }: Props): ReactNode {
  return (
    <>
      {lacking && (
        <Text fz={11} c="dimmed">
          The last one is not written until it has {lacking}.
        </Text>
      )}
      <Button variant="default" size="compact-xs" w="fit-content" disabled={Boolean(lacking)} onClick={onAdd}>
        {label}
      </Button>
    </>
  );
}
