import { Alert, Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { inPlainWords } from '../../shared/api/plain-words.ts';
import { sentence } from '../../shared/format.ts';
import type { Advice } from '../../shared/problem.ts';

export function AdviceBox({ advice, onRetry }: { advice: Advice; onRetry?(): void }): ReactNode {
  return (
    <Alert color="red" p="xs" style={{ overflowWrap: 'anywhere' }}>
      <Text size="xs" fw={600}>
        {sentence(inPlainWords(advice.cause))}
      </Text>
      <Text size="xs">{inPlainWords(advice.fix)}</Text>
      {onRetry && (
        <Button mt={6} variant="default" size="compact-xs" onClick={onRetry}>
          Try again
        </Button>
      )}
    </Alert>
  );
}
