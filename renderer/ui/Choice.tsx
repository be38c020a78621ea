import { SegmentedControl, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props<T extends string> {
  label: string;
  /** Each value's name, and the line that explains it once it is chosen. */
  choices: Record<T, [name: string, help?: string]>;
  value: T;
  onChange(value: T): void;
  hidesLabel?: boolean;
}

export function Choice<T extends string>({ label, choices, value, onChange, hidesLabel }: Props<T>): ReactNode {
  const data = (Object.keys(choices) as T[]).map((each) => ({ value: each as string, label: choices[each][0] }));
  return (
    <Stack gap={4}>
      {!hidesLabel && (
        <Text size="xs" fw={600}>
          {label}
        </Text>
      )}
      <SegmentedControl
        aria-label={label}
        data={data}
        value={value as string}
        onChange={(next) => onChange(next as T)}
      />
      {choices[value][1] && (
        <Text fz={11} c="dimmed">
          {choices[value][1]}
        </Text>
      )}
    </Stack>
  );
}
