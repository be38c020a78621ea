import { ActionIcon, CloseButton, Group, Paper, Stack } from '@mantine/core';
import { IconArrowUp } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { jsonPathSchema, type Matcher } from '../../../shared/tasks/process.ts';
import { AddRow } from '../../ui/AddRow.tsx';
import { Field } from '../../ui/Field.tsx';
import { useRows } from '../../ui/use-rows.ts';

export function Matchers({
  matchers,
  onChange,
}: {
  matchers: Matcher[];
  onChange(matchers: Matcher[]): void;
}): ReactNode {
  const {
    rows,
    isAdding,
    add,
    set: setRow,
    remove,
  } = useRows(
    matchers,
    ({ collection_name: name }) => name !== '',
    (next = []) => onChange(next),
  );
  return (
    <>
      {rows.map((matcher, i) => {
        const set = (change: object): void => setRow(i, change);
        return (
          <Paper key={`${i} of ${rows.length}`} withBorder p="xs" component={Stack} style={{ gap: 6 }}>
            <Group gap={4} wrap="nowrap">
              <Field
                flex={1}
                aria-label={`Collection ${i + 1}`}
                placeholder="Collection id"
                autoFocus={i === matchers.length}
                required
                isLive
                schema={z.string()}
                value={matcher.collection_name}
                onChange={(name) => set({ collection_name: name })}
              />
              {i > 0 && i < matchers.length && (
                <ActionIcon
                  variant="subtle"
                  color="gray"
                  size="sm"
                  aria-label={`Try matcher ${i + 1} earlier`}
                  onClick={() => onChange(matchers.toSpliced(i - 1, 2, matcher, matchers[i - 1]))}
                >
                  <IconArrowUp size={14} />
                </ActionIcon>
              )}
              <CloseButton size="sm" aria-label={`Remove matcher ${i + 1}`} onClick={() => remove(i)} />
            </Group>
            <Field
              aria-label={`Pattern ${i + 1}`}
              placeholder="Every Item, or $[?(@.id =~ '^S2')]"
              isLive
              schema={jsonPathSchema}
              value={matcher.type === 'jsonpath' ? matcher.pattern : undefined}
              onChange={(pattern) => set({ type: pattern ? 'jsonpath' : 'catch_all', pattern })}
            />
          </Paper>
        );
      })}
      <AddRow
        label="Add a matcher"
        lacking={isAdding ? 'a Collection id' : undefined}
        onAdd={() => add({ type: 'catch_all', collection_name: '' })}
      />
    </>
  );
}
