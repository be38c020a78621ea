import { Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import { useFits } from '../../state/fits.ts';
import { useProblems } from '../../state/problems.ts';
import { useScan } from '../../state/scan.ts';
import { ProblemList } from '../../ui/ProblemList.tsx';

/** What validation has found before anything is written. */
export function Preflight(): ReactNode {
  const errors = useProblems().filter(({ severity }) => severity === 'error');
  const items = useFits(({ fitted }) => fitted.size);
  const isChecking = [useScan(({ status }) => status === 'reading'), useFits(({ isSettled }) => !isSettled)].includes(
    true,
  );
  const verdict =
    errors.length > 0
      ? `${count(errors.length, 'error')} will keep Items out:`
      : `STAC’s core rules are kept by the ${count(items, 'Item')} on screen. Extension schemas are not checked here.`;
  return (
    <>
      <Text size="xs" c="dimmed">
        Only what is new or changed is written, and a file that Stacsmith did not write is never replaced.{' '}
        {isChecking ? 'Checking…' : verdict}
      </Text>
      {errors.length > 0 && (
        <Paper withBorder py={4}>
          <ProblemList problems={errors} />
        </Paper>
      )}
    </>
  );
}
