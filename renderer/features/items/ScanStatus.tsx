import { Button, Group, Progress, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import { allow, useConsent } from '../../state/consent.ts';
import { collectionOf, useRecipe } from '../../state/recipe.ts';
import { cancelScan, scan, useScan } from '../../state/scan.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { ConsentPrompt } from '../../ui/ConsentPrompt.tsx';

const LARGER_SAMPLE = 20;

function Line({ text, action, onClick }: { text: string; action: string; onClick(): unknown }): ReactNode {
  return (
    <Group justify="space-between" wrap="nowrap" gap="xs">
      <Text size="xs" c="dimmed">
        {text}
      </Text>
      <Button variant="default" size="compact-xs" flex="none" onClick={() => void onClick()}>
        {action}
      </Button>
    </Group>
  );
}

export function ScanStatus(): ReactNode {
  const allowed = useConsent();
  const { status, progress, error, isSample, sampleSize } = useScan();
  const tasks = useRecipe((state) => collectionOf(state)?.tasks);
  const { done = 0, listed = 0, isListed = false } = progress ?? {};
  if (status === 'cancelled') return <Line text="Reading was cancelled." action="Resume" onClick={scan} />;
  if (status === 'failed')
    return (
      <>
        <AdviceBox advice={error!} onRetry={() => void scan()} />
        <ConsentPrompt allowed={allowed} allow={allow} steps={tasks} />
      </>
    );
  if (status === 'done') {
    return (
      isSample && (
        <Line
          text="A sample, for tuning. Export builds everything."
          action="Load more"
          onClick={() => scan(sampleSize * LARGER_SAMPLE)}
        />
      )
    );
  }
  return (
    <Stack gap={6}>
      <Progress aria-label="Reading" size="sm" value={isListed ? (100 * done) / listed : 100} animated={!isListed} />
      <Line
        text={
          isListed
            ? `Read ${done.toLocaleString('en')} of ${listed.toLocaleString('en')}`
            : `Listing… ${count(listed, 'Item')}`
        }
        action="Cancel"
        onClick={cancelScan}
      />
    </Stack>
  );
}
