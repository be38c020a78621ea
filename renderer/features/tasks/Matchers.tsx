import { ActionIcon, Button, CloseButton, Group, Paper, Stack } from '@mantine/core';
import { IconArrowUp } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { jsonPathSchema, type Matcher } from '../../../shared/tasks/process.ts';
import { Field } from '../../ui/Field.tsx';

export function Matchers({
  matchers,
  onChange,
}: {
  matchers: Matcher[];
  onChange(matchers: Matcher[]): void;
}): ReactNode {
  return (
    <>
      {matchers.map((matcher, i) => {
        const set = (change: object): void => onChange(matchers.with(i, { ...matcher, ...change }));
        return (
          <Paper key={`${i} of ${matchers.length}`} withBorder p="xs" component={Stack} style={{ gap: 6 }}>
            <Group gap={4} wrap="nowrap">
              <Field
                flex={1}
                aria-label={`Collection ${i + 1}`}
                required
                isLive
                schema={z.string()}
                value={matcher.collection_name}
                onChange={(name) => set({ collection_name: name })}
              />
              {i > 0 && (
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
              <CloseButton
                size="sm"
                aria-label={`Remove matcher ${i + 1}`}
                onClick={() => onChange(matchers.toSpliced(i, 1))}
              />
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
      <Button
        variant="default"
        size="compact-xs"
        w="fit-content"
        onClick={() => onChange([...matchers, { type: 'catch_all', collection_name: 'others' }])}
      >
        Add a matcher
      </Button>
    </>
  );
}
