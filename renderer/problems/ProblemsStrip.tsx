import { Group, Text, UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronUp, IconCircleCheck } from '@tabler/icons-react';
import { useMemo, useState, type ReactNode } from 'react';
import { count, sentence } from '../../shared/format.ts';
import { warning, type Problem } from '../../shared/problem.ts';
import { useFits } from '../fit/store.ts';
import { goToItem } from '../items/go-to-item.ts';
import { useScan } from '../items/scan.ts';
import { useRecipe } from '../recipe/store.ts';
import { errorsFirst, ProblemList, SeverityIcon } from './ProblemList.tsx';

function useProblems(): Problem[] {
  const ofRecipe = useRecipe((state) => state.notes);
  const ofFiles = useScan((state) => state.problems);
  const fitted = useFits((state) => state.fitted);
  return useMemo(() => {
    const ofFits = [...fitted.values()].flatMap(({ id, notes, error }): Problem[] =>
      error ? [{ severity: 'error', file: id, ...error }] : notes.map((note) => warning(id, note)),
    );
    return errorsFirst([...ofRecipe, ...ofFiles, ...ofFits]);
  }, [ofRecipe, ofFiles, fitted]);
}

function goToCause({ file }: Problem): void {
  const found = useScan
    .getState()
    .scenes.find(({ scene }) => scene.id === file || scene.assets.some(({ href }) => href === file));
  if (found) goToItem(found.scene.id);
}

export function ProblemsStrip(): ReactNode {
  const problems = useProblems();
  const [isOpen, setIsOpen] = useState(false);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const counts = [
    errors > 0 && count(errors, 'error'),
    problems.length > errors && count(problems.length - errors, 'warning'),
  ];
  const [first] = problems;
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
      {isOpen && <ProblemList problems={problems} onPick={goToCause} />}
    </footer>
  );
}
