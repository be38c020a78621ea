import { Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';

interface Props {
  title: string;
  startsClosed?: boolean;
  /** Without its padding and rule, for use in a dialog. */
  isBare?: boolean;
  children: ReactNode;
}

export function Section({ title, startsClosed, isBare, children }: Props): ReactNode {
  const [isOpen, setIsOpen] = useState(!startsClosed);
  const Chevron = isOpen ? IconChevronDown : IconChevronRight;
  return (
    <Stack component="section" className={isBare ? undefined : 'section'} gap="sm">
      <UnstyledButton aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
        <Group justify="space-between">
          <Text fw={600}>{title}</Text>
          <Chevron size={14} color="var(--mantine-color-dimmed)" />
        </Group>
      </UnstyledButton>
      {isOpen && children}
    </Stack>
  );
}
