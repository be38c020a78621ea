import { Alert, Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { sentence } from '../../shared/format.ts';
import type { Advice } from '../../shared/problem.ts';

export function AdviceBox({ advice, onRetry }: { advice: Advice; onRetry?(): void }): ReactNode {
  return (
    <Alert color="red" p="xs" style={{ overflowWrap: 'anywhere' }}>
      <Text size="xs" fw={600}>
        {sentence(advice.cause)}
      </Text>
      <Text size="xs">{advice.fix}</Text>
      {onRetry && (
        <Button mt={6} variant="default" size="compact-xs" onClick={onRetry}>
          Try again
        </Button>
      )}
    </Alert>
  );
}
