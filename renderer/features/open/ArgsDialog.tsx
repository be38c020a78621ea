import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useQuestion, type Values } from '../../state/args.ts';

export function ArgsDialog(): ReactNode {
  const { names, answer } = useQuestion();
  if (!names || !answer) return null;
  return (
    <Modal opened onClose={() => answer()} title="This recipe takes arguments">
      <form action={(form) => answer(Object.fromEntries(form) as Values)}>
        <Stack gap="sm">
          <Text c="dimmed">They fill the blanks in the recipe, which is saved with its blanks.</Text>
          {names.map((name) => (
            <TextInput key={name} name={name} label={name} required />
          ))}
          <Group justify="end">
            <Button type="submit">Open</Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
