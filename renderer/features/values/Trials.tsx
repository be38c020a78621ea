import { Alert, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Trial } from '../../../shared/api/values.ts';
import { causeInApp, fixInApp } from '../../../shared/api/plain-words.ts';
import { Shortened } from '../../ui/Shortened.tsx';
import { shown } from '../../ui/value-text.ts';

function resultOf({ value, outranked, error }: Trial): string {
  if (error) return `${causeInApp(error)} ${fixInApp(error)}`;
  return outranked === undefined
    ? shown(value)
    : `${shown(value)}, from a setting or an edit that outranks ${shown(outranked)}`;
}

/** What each Item that was tried would hold in the export, or why it would not be made. */
export function Trials({ trials, isWaiting }: { trials: Trial[]; isWaiting: boolean }): ReactNode {
  return (
    <section aria-label="Results" aria-busy={isWaiting} className="trials" tabIndex={0}>
      {trials.map((trial) => (
        <div key={trial.id}>
          <Shortened text={trial.id} />
          <Text
            size="xs"
            fw={trial.error ? 400 : 600}
            c={trial.error ? 'var(--bad)' : trial.value === undefined ? 'dimmed' : undefined}
            lineClamp={4}
          >
            {resultOf(trial)}
          </Text>
        </div>
      ))}
    </section>
  );
}

interface CureProps {
  /** The property of the end that the range lacks. */
  otherEnd: string;
  onAdd(): void;
  onUseAlone(): void;
}

/** The two ways on from one end of a range. */
export function RangeCure({ otherEnd, onAdd, onUseAlone }: CureProps): ReactNode {
  return (
    <Alert bg="var(--caution)" p="xs" flex="none">
      <Text size="xs">A STAC range needs both ends, with the start first. A single time goes in datetime.</Text>
      <Group gap={6} mt={6}>
        <Button size="compact-xs" onClick={onAdd}>
          Point at {otherEnd} too
        </Button>
        <Button size="compact-xs" variant="default" onClick={onUseAlone}>
          Use it as datetime
        </Button>
      </Group>
    </Alert>
  );
}
