import { Alert, Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { modulesIn } from '../../shared/tasks/consent.ts';
import type { Step } from '../../shared/tasks/process.ts';

export function ConsentPrompt({
  steps,
  allowed,
  allow,
}: {
  steps?: Step[];
  allowed: string[];
  allow(module: string): void;
}): ReactNode {
  return [...new Set(modulesIn(steps))]
    .filter((module) => !allowed.includes(module))
    .map((module) => (
      <Alert key={module} color="yellow" p="xs" style={{ overflowWrap: 'anywhere' }}>
        <Text size="xs">
          This recipe runs the code in <b>{module}</b>, which can do anything that you can.
        </Text>
        <Button mt={6} variant="default" size="compact-xs" onClick={() => allow(module)}>
          Allow it to run
        </Button>
      </Alert>
    ));
}
