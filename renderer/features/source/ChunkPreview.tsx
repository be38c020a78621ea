import { Group, Loader, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ChunksPreview } from '../../../shared/api/messages.ts';
import { count } from '../../../shared/format.ts';
import type { Source } from '../../../shared/recipe/source-schema.ts';
import { useAnswer } from '../../engine/use-answer.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';

function headline({ files, splits, chunks, isCutShort }: ChunksPreview): string {
  if (files === 0) return isCutShort ? 'No file matches so far' : 'No file matches';
  return `${isCutShort ? 'At least ' : ''}${count(files, 'file')} in ${count(splits, 'split')} and ${count(chunks, 'chunk')}`;
}

/** The chunk files of all of a Collection's sources, as they would be written. */
export function ChunkPreview({ sources: [source, ...more] }: { sources: Source[] }): ReactNode {
  const { value, error, isWaiting } = useAnswer('chunks', { source, more });
  return (
    <Stack
      component="section"
      aria-label="Matching files"
      aria-busy={isWaiting}
      gap={6}
      h="32%"
      px={16}
      pt={10}
      bg="var(--sunken)"
      style={{ borderTop: 'var(--line)' }}
    >
      <Group justify="space-between" wrap="nowrap">
        <Text fw={600}>{value ? headline(value) : 'Matching files'}</Text>
        {isWaiting && <Loader size={14} />}
      </Group>
      <div className="scrolls" tabIndex={0}>
        {error && <AdviceBox advice={error} />}
        {Boolean(value?.files) && (
          <Text fz={11} c="dimmed" mb={6}>
            Chunks list every matching file{more.length > 0 && ' of all the sources'}, also one that makes no Item.
          </Text>
        )}
        {value?.first.map(({ name, files, examples }, at) => (
          <div key={at} style={{ marginBottom: 6 }}>
            <Group justify="space-between" wrap="nowrap">
              <Text size="xs" fw={550} truncate title={name}>
                {name}
              </Text>
              <Text size="xs" c="dimmed" className="figure">
                {count(files, 'file')}
              </Text>
            </Group>
            {examples.map((path) => (
              <Text key={path} fz={11} c="dimmed" pl="xs" truncate title={path}>
                {path}
              </Text>
            ))}
            {files > examples.length && (
              <Text fz={11} c="dimmed" pl="xs">
                …
              </Text>
            )}
          </div>
        ))}
      </div>
    </Stack>
  );
}
