import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { create } from 'zustand';

type Values = Record<string, string>;

const useQuestion = create<{ names?: string[]; answer?: (values?: Values) => void }>(() => ({}));

export function askForArgs(names: string[]): Promise<Values | undefined> {
  return new Promise<Values | undefined>((answer) => useQuestion.setState({ names, answer })).finally(() =>
    useQuestion.setState({}, true),
  );
}

export function ArgsDialog(): ReactNode {
  const { names, answer } = useQuestion();
  if (!names || !answer) return null;
  return (
    <Modal opened onClose={() => answer()} title="This recipe takes arguments">
      <form action={(form) => answer(Object.fromEntries(form) as Values)}>
        <Stack gap="sm">
          <Text c="dimmed">On the command line, these are given as --arg name=value.</Text>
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
