import { Group, Text, UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronUp, IconCircleCheck } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { count, sentence } from '../../shared/format.ts';
import type { Problem } from '../../shared/problem.ts';
import { errorsFirst, ProblemList, SeverityIcon } from './ProblemList.tsx';

export function ProblemsStrip({
  problems,
  onPick,
}: {
  problems: Problem[];
  onPick(problem: Problem): unknown;
}): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const counts = [
    errors > 0 && count(errors, 'error'),
    problems.length > errors && count(problems.length - errors, 'warning'),
  ];
  const [first] = errorsFirst(problems);
  const Chevron = isOpen ? IconChevronDown : IconChevronUp;
  return (
    <footer aria-label="Problems">
      {first ? (
        <UnstyledButton className="row" h={30} aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
          <SeverityIcon {...first} />
          <Text size="xs" fw={600} flex="none">
            {counts.filter(Boolean).join(', ')}
          </Text>
          <Text size="xs" c="dimmed" truncate flex={1}>
            {!isOpen && `${first.file.split(/[\\/]/).at(-1)}: ${sentence(first.cause)}`}
          </Text>
          <Chevron size={14} />
        </UnstyledButton>
      ) : (
        <Group h={30} px={12} gap={8}>
          <IconCircleCheck size={15} color="var(--mantine-color-teal-8)" />
          <Text size="xs" c="dimmed">
            No problems
          </Text>
        </Group>
      )}
      {isOpen && <ProblemList problems={problems} onPick={onPick} />}
    </footer>
  );
}
