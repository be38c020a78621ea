import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { causeInApp, fixInApp } from '../../shared/api/plain-words.ts';
import { count } from '../../shared/format.ts';
import { useCatalog } from '../state/catalog.ts';
import { SeverityIcon } from '../ui/ProblemList.tsx';
import { RemedyButton } from '../ui/RemedyButton.tsx';
import { remedyFor } from './remedies.ts';

/** The problems of one document of an opened catalog, each with its Fix. */
export function DocumentProblems({ position }: { position: number }): ReactNode {
  const problems = useCatalog(({ found }) => found.byPosition.get(position));
  const isAudited = useCatalog(({ checks }) => checks.some(({ kind }) => kind === 'audit'));
  if (!problems)
    return (
      <Text size="xs" c="dimmed" p="sm">
        Nothing has been found in this document.{!isAudited && ' Choose Audit to compare it with its files.'}
      </Text>
    );
  return (
    <>
      <Group justify="space-between" px={12} h={42}>
        <Text fw={600}>{count(problems.length, 'problem')}</Text>
        {problems.length > 1 && <RemedyButton remedy={remedyFor(problems)} />}
      </Group>
      {problems.map((problem, i) => (
        <div key={i} className="cause">
          <SeverityIcon {...problem} />
          <div>
            <Text size="xs" fw={600}>
              {causeInApp(problem)}
            </Text>
            <Text size="xs" c="dimmed">
              {fixInApp(problem)}
            </Text>
          </div>
          <RemedyButton remedy={remedyFor([problem])} />
        </div>
      ))}
    </>
  );
}
