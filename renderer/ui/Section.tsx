import { Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { TextScope } from './TextScope.tsx';

interface Props {
  title: string;
  startsClosed?: boolean;
  /** Without its padding and rule, for use in a dialog. */
  isBare?: boolean;
  children: ReactNode;
}

const useWanted = create<{ title?: string }>(() => ({}));

/** Opens the section of this title once it is on screen, and gives it the focus. */
export const revealSection = (title: string | undefined): void => useWanted.setState({ title });

export function Section({ title, startsClosed, isBare, children }: Props): ReactNode {
  const [isOpen, setIsOpen] = useState(!startsClosed);
  const isWanted = useWanted((wanted) => wanted.title === title);
  const heading = useRef<HTMLButtonElement>(null);
  if (isWanted && !isOpen) setIsOpen(true);
  useEffect(() => {
    if (!isWanted) return;
    heading.current?.focus();
    heading.current?.scrollIntoView({ block: 'start' });
    revealSection(undefined);
  }, [isWanted]);
  const Chevron = isOpen ? IconChevronDown : IconChevronRight;
  return (
    <Stack component="section" className={isBare ? undefined : 'section'} gap="sm">
      <UnstyledButton
        ref={heading}
        aria-expanded={isOpen}
        style={{ scrollMarginTop: 14 }}
        onClick={() => setIsOpen(!isOpen)}
      >
        <Group justify="space-between">
          <Text fw={600}>{title}</Text>
          <Chevron size={14} color="var(--mantine-color-dimmed)" />
        </Group>
      </UnstyledButton>
      {isOpen && (
        <TextScope name={title} reveal={() => revealSection(title)}>
          {children}
        </TextScope>
      )}
    </Stack>
  );
}
