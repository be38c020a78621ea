import { ActionIcon, Button, CloseButton, Group, Menu, Paper, Stack, Text, UnstyledButton } from '@mantine/core';
import { IconArrowUp } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { isModule, type Step } from '../../../shared/tasks/process.ts';
import { useAnswer } from '../../engine/use-answer.ts';
import { allow, useConsent } from '../../state/consent.ts';
import { attempt } from '../../state/notice.ts';
import { pickLocation } from '../../state/pick.ts';
import { TextScope } from '../../ui/TextScope.tsx';
import { OptionsForm } from './OptionsForm.tsx';

/** A payload has each task once, and no module. */
export function TaskList({
  steps,
  isPayload,
  onChange,
}: {
  steps: Step[];
  isPayload?: boolean;
  onChange(steps: Step[]): void;
}): ReactNode {
  const { value: known = [] } = useAnswer('tasks/describe', { consent: useConsent() }, 0);
  const [opened, setOpened] = useState<number>();
  const append = (name: string): void => {
    setOpened(steps.length);
    onChange([...steps, { name }]);
  };
  const addModule = async (): Promise<void> => {
    const picked = await pickLocation('module', { reason: 'Choosing a module runs its code.' });
    if (!picked) return;
    allow(picked.uri);
    append(picked.uri);
  };
  return (
    <>
      {steps.map((step, i) => {
        const [task, name] = [known.find((each) => each.name === step.name), step.name.split(/[\\/]/).at(-1)];
        return (
          <Paper key={`${i} ${step.name}`} withBorder p="xs" component={Stack} style={{ gap: 8 }}>
            <Group gap={4} wrap="nowrap">
              <UnstyledButton
                flex={1}
                miw={0}
                aria-expanded={opened === i}
                onClick={() => setOpened(opened === i ? undefined : i)}
              >
                <Text size="xs" fw={600} truncate>
                  {i + 1}. {name}
                </Text>
                <Text fz={11} c="dimmed">
                  {task ? task.description : isPayload && 'It runs elsewhere.'}
                </Text>
              </UnstyledButton>
              {i > 0 && (
                <ActionIcon
                  variant="subtle"
                  color="gray"
                  size="sm"
                  aria-label={`Run ${name} earlier`}
                  onClick={() => (setOpened(undefined), onChange(steps.toSpliced(i - 1, 2, step, steps[i - 1])))}
                >
                  <IconArrowUp size={14} />
                </ActionIcon>
              )}
              <CloseButton size="sm" aria-label={`Remove ${name}`} onClick={() => onChange(steps.toSpliced(i, 1))} />
            </Group>
            {opened === i && (
              <TextScope name={`${i} ${name}`}>
                <OptionsForm
                  schema={task?.options}
                  values={step.options}
                  onChange={(options) => onChange(steps.with(i, { ...step, options }))}
                />
              </TextScope>
            )}
          </Paper>
        );
      })}
      <Menu position="bottom-start">
        <Menu.Target>
          <Button variant="default" size="compact-xs" w="fit-content">
            Add a task
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {known
            .filter(({ name }) => !isModule(name) && !(isPayload && steps.some((step) => step.name === name)))
            .map(({ name }) => (
              <Menu.Item key={name} onClick={() => append(name)}>
                {name}
              </Menu.Item>
            ))}
          {!isPayload && <Menu.Item onClick={() => attempt(addModule)}>Your own module…</Menu.Item>}
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
