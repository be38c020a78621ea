import { Group, Text, UnstyledButton } from '@mantine/core';
import { IconAlertTriangle, IconCircleX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { causeInApp, fileNameOf, fixInApp } from '../../shared/api/plain-words.ts';
import type { Problem } from '../../shared/problem.ts';
import { RemedyButton, type Remedy } from './RemedyButton.tsx';

const MAX_SHOWN = 200;

export function SeverityIcon({ severity }: Pick<Problem, 'severity'>): ReactNode {
  const [Icon, colour] = severity === 'error' ? [IconCircleX, 'red'] : [IconAlertTriangle, 'yellow'];
  return <Icon size={15} color={`var(--mantine-color-${colour}-8)`} style={{ flex: 'none' }} aria-label={severity} />;
}

function errorsFirst<P extends Problem>(problems: P[]): P[] {
  return problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
}

interface Props<P> {
  problems: P[];
  onPick?(problem: P): void;
  remedyFor?(problems: P[]): Remedy | undefined;
}

export function ProblemList<P extends Problem>({ problems, onPick, remedyFor }: Props<P>): ReactNode {
  return (
    <div className="scrolls" style={{ maxHeight: 200 }}>
      {errorsFirst(problems)
        .slice(0, MAX_SHOWN)
        .map((problem, i) => (
          <Group key={i} gap={6} wrap="nowrap">
            <UnstyledButton
              className="row"
              onClick={() => onPick?.(problem)}
              style={{ overflowWrap: 'anywhere', userSelect: 'text' }}
            >
              <SeverityIcon {...problem} />
              <span>
                <Text size="xs" fw={550}>
                  {fileNameOf(problem.file)}
                </Text>
                <Text size="xs" c="dimmed">
                  {causeInApp(problem)} {fixInApp(problem)}
                </Text>
              </span>
            </UnstyledButton>
            <RemedyButton remedy={remedyFor?.([problem])} />
          </Group>
        ))}
      {problems.length > MAX_SHOWN && (
        <Text size="xs" c="dimmed" px={12} py={6}>
          And {(problems.length - MAX_SHOWN).toLocaleString('en')} more.
        </Text>
      )}
    </div>
  );
}
