import { Button, Checkbox, Group, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import type { Problem } from '../../../shared/problem.ts';
import { ask } from '../../engine/client.ts';
import { attempt } from '../../state/notice.ts';
import { pickLocation } from '../../state/pick.ts';
import { editCollection, useCollection } from '../../state/recipe.ts';
import { ProblemList } from '../../ui/ProblemList.tsx';
import { Section } from '../../ui/Section.tsx';

interface Written {
  /** The settings that it was written from. */
  of: string;
  files: number;
  chunks: number;
  problems: Problem[];
}

/** Writes the listing down, so that later builds, or PCTasks, need not repeat it. */
export function ChunkFiles(): ReactNode {
  const collection = useCollection();
  const { chunk_storage: set } = collection;
  const settings = JSON.stringify([collection.asset_storage, set?.uri]);
  const [writing, setWriting] = useState<AbortController>();
  const [written, setWritten] = useState<Written>();
  const choose = async (): Promise<void> => {
    const picked = await pickLocation('destination', { start: set });
    if (picked) editCollection({ chunk_storage: picked });
  };
  const write = async (): Promise<void> => {
    const cancel = new AbortController();
    setWriting(cancel);
    await ask('write-chunks', { collection }, cancel.signal)
      .then(
        (answer) => setWritten({ ...answer, of: settings }),
        (error: unknown) => cancel.signal.aborted || Promise.reject(error),
      )
      .finally(() => setWriting(undefined));
  };
  return (
    <Section title="Chunk files" startsClosed={!set?.use_existing}>
      <Text size="xs" c={set ? undefined : 'dimmed'} style={{ overflowWrap: 'anywhere' }}>
        {set?.uri ?? 'Lists of the matching files, which spare later builds the listing.'}
      </Text>
      <Group gap={6}>
        <Button variant="default" size="compact-xs" onClick={() => attempt(choose)}>
          Choose a place…
        </Button>
        <Button
          variant="default"
          size="compact-xs"
          disabled={!set}
          onClick={() => (writing ? writing.abort() : attempt(write))}
        >
          {writing ? 'Stop writing' : 'Write chunk files'}
        </Button>
      </Group>
      {written?.of === settings && !writing && (
        <>
          <Text size="xs">
            Wrote {count(written.chunks, 'chunk')} of {count(written.files, 'file')}.
          </Text>
          {written.problems.length > 0 && <ProblemList problems={written.problems} />}
        </>
      )}
      {set && (
        <Checkbox
          label="Take the files from this chunk set"
          checked={set.use_existing ?? false}
          onChange={({ target }) =>
            editCollection({ chunk_storage: { ...set, use_existing: target.checked || undefined } })
          }
        />
      )}
    </Section>
  );
}
