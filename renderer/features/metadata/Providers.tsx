import { Chip, CloseButton, Group, Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type * as z from 'zod';
import { providerSchema } from '../../../shared/recipe/item-schema.ts';
import { checkProperties } from '../../../shared/validate/core.ts';
import { AddRow } from '../../ui/AddRow.tsx';
import { Field } from '../../ui/Field.tsx';
import { TextScope } from '../../ui/TextScope.tsx';
import { useRows } from '../../ui/use-rows.ts';

export type Provider = z.output<typeof providerSchema>;

const { shape } = providerSchema;

export function Providers({
  providers = [],
  onChange,
}: {
  providers?: Provider[];
  onChange(providers: Provider[] | undefined): void;
}): ReactNode {
  const advice = checkProperties({ providers }).find(({ field }) => field.includes('providers'));
  const { rows, isAdding, add, set: setRow, remove } = useRows(providers, ({ name }) => name !== '', onChange);
  return (
    <>
      {rows.map((provider, i) => {
        const set = (change: Partial<Provider>): void => setRow(i, change);
        return (
          <TextScope key={`${i} of ${rows.length}`} name={String(i)}>
            <Paper withBorder p="xs" component={Stack} style={{ gap: 6 }}>
              <Group gap={6} wrap="nowrap">
                <Field
                  flex={1}
                  aria-label="Provider name"
                  placeholder="Name"
                  autoFocus={i === providers.length}
                  required
                  description={undefined}
                  schema={shape.name}
                  value={provider.name}
                  onChange={(name) => set({ name })}
                />
                <CloseButton size="sm" aria-label="Remove this provider" onClick={() => remove(i)} />
              </Group>
              <Field
                aria-label="Provider URL"
                placeholder="URL"
                description={undefined}
                schema={shape.url}
                value={provider.url}
                onChange={(url) => set({ url })}
              />
              <Field
                aria-label="Provider description"
                placeholder="Description"
                description={undefined}
                schema={shape.description}
                value={provider.description}
                onChange={(description) => set({ description })}
              />
              <Chip.Group
                multiple
                value={provider.roles ?? []}
                onChange={(roles) => set({ roles: roles.length > 0 ? (roles as Provider['roles']) : undefined })}
              >
                <Group gap={4}>
                  {shape.roles.unwrap().element.options.map((role) => (
                    <Chip key={role} value={role} size="xs" variant="light">
                      {role}
                    </Chip>
                  ))}
                </Group>
              </Chip.Group>
            </Paper>
          </TextScope>
        );
      })}
      {advice && (
        <Text size="xs" c="var(--bad)">
          {advice.fix}
        </Text>
      )}
      <AddRow label="Add a provider" lacking={isAdding ? 'a name' : undefined} onAdd={() => add({ name: '' })} />
    </>
  );
}
