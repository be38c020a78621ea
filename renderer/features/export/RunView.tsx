import { Alert, Group, Paper, Progress, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { describeBuild, describeLeftOut } from '../../../shared/api/describe-build.ts';
import type { BuildSummary, ChunkProgress, Progress as BuildProgress } from '../../../shared/api/messages.ts';
import { count, duration } from '../../../shared/format.ts';
import type { DataKind } from '../../../shared/recipe/item-schema.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { KINDS } from '../../ui/data-kinds.ts';
import { ProblemList } from '../../ui/ProblemList.tsx';
import type { Run } from './store.ts';

const CHUNKS_SHOWN = 6;

const switchOn = (kind: DataKind | 'archives'): string =>
  kind === 'archives'
    ? 'tick “Read inside archives” under Source'
    : `tick “${KINDS[kind][0]}” under Items, in Kinds of data`;

function Bar({
  label,
  listed,
  done,
  failed,
  size,
}: Omit<ChunkProgress, 'id'> & { label: string; size: string }): ReactNode {
  const percent = (part: number): number => (100 * part) / Math.max(1, listed);
  return (
    <Progress.Root size={size} flex={1} mih={size === 'md' ? 8 : undefined}>
      <Progress.Section aria-label={label} value={percent(done - failed)} />
      <Progress.Section withAria={false} color="red" value={percent(failed)} />
    </Progress.Root>
  );
}

function Underway({
  progress,
  seconds,
  isRunning,
}: {
  progress: BuildProgress;
  seconds: number;
  isRunning: boolean;
}): ReactNode {
  const { listed, isListed, done, failed, chunks, chunksDone } = progress;
  const rate = done / seconds;
  const pace = [
    failed > 0 && `${failed.toLocaleString('en')} failed`,
    isRunning && done > 0 && `${rate.toFixed(rate < 10 ? 1 : 0)} a second`,
    isRunning && done > 0 && (isListed ? `${duration((listed - done) / rate)} left` : 'still listing'),
  ];
  return (
    <Stack gap={6}>
      <Group justify="space-between" className="figure">
        <Text fw={600}>
          {done.toLocaleString('en')} of {count(listed, 'Item')}
        </Text>
        <Text size="xs" c="dimmed">
          {pace.filter(Boolean).join(' · ')}
        </Text>
      </Group>
      <Bar label="Export" size="md" {...progress} />
      {chunksDone > 0 && (
        <Text size="xs" c="dimmed">
          {count(chunksDone, 'earlier chunk')} done
        </Text>
      )}
      {chunks.slice(0, CHUNKS_SHOWN).map((chunk) => (
        <Group key={chunk.id} gap="xs" wrap="nowrap">
          <Text size="xs" c="dimmed" w="55%" truncate title={chunk.id}>
            {chunk.id.split('/').slice(-3).join('/')}
          </Text>
          <Bar label={`Chunk ${chunk.id}`} size="xs" {...chunk} />
          <Text size="xs" c="dimmed" w={96} ta="right" className="figure">
            {chunk.done} / {chunk.listed}
          </Text>
        </Group>
      ))}
    </Stack>
  );
}

function Finished({ summary, seconds }: { summary: BuildSummary; seconds: number }): ReactNode {
  return (
    <Alert
      color={summary.errors > 0 || !summary.catalog ? 'yellow' : 'teal'}
      p="sm"
      title={summary.catalog ? `Exported in ${duration(seconds)}` : 'Nothing was exported'}
    >
      <Text size="xs">{describeBuild(summary)}</Text>
      <Text size="xs" ff="monospace" style={{ overflowWrap: 'anywhere' }}>
        {summary.catalog}
      </Text>
    </Alert>
  );
}

export function RunView({ status, progress, seconds, problems, summary, error }: Run): ReactNode {
  return (
    <>
      {summary ? (
        <Finished {...{ summary, seconds }} />
      ) : (
        progress && <Underway {...{ progress, seconds }} isRunning={status === 'running'} />
      )}
      {describeLeftOut(summary?.leftOut, switchOn).map((line) => (
        <Text key={line} size="xs" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
          {line}
        </Text>
      ))}
      {status === 'running' && !progress && <Progress aria-label="Export" value={100} animated />}
      {status === 'cancelled' && (
        <Text size="xs">Cancelled. What was done is kept, and an earlier catalog here still opens.</Text>
      )}
      {error && <AdviceBox advice={error} />}
      {problems.length > 0 && (
        <Paper withBorder py={4}>
          <ProblemList problems={problems} />
        </Paper>
      )}
    </>
  );
}
