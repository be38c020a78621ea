import { Anchor, Button, Group, Text, UnstyledButton } from '@mantine/core';
import { IconArrowRight, IconChevronDown, IconChevronUp, IconCircleCheck, IconCircleDashed } from '@tabler/icons-react';
import { useMemo, useState, type ReactNode } from 'react';
import { causeInApp, fileNameOf, fixInApp } from '../../shared/api/plain-words.ts';
import { count } from '../../shared/format.ts';
import type { Problem } from '../../shared/problem.ts';
import { groupsOf, type ProblemGroup } from './problem-groups.ts';
import { ProblemList, SeverityIcon } from './ProblemList.tsx';
import { RefusedTexts } from './RefusedTexts.tsx';
import { RemedyButton, type Remedy } from './RemedyButton.tsx';
import { useRefusedTexts } from './typed-text.ts';

/** A button that leads to the setting which mends a problem. */
export interface Cure {
  label: string;
  go(): void;
}

interface Props<P> {
  problems: P[];
  /** Stands for “No problems” where some of what is open has not been looked at, and says which part has. */
  partlyClear?: string;
  onPick(problem: P): unknown;
  cureFor?(problem: P): Cure | undefined;
  /** Is asked of each problem, of each group, and of them all. */
  remedyFor?(problems: P[]): Remedy | undefined;
}

const GROUPS_SHOWN = 50;

function Cause<P extends Problem>({
  group: { heading, problems },
  onPick,
  cureFor,
  remedyFor,
}: Omit<Props<P>, 'problems'> & { group: ProblemGroup<P> }): ReactNode {
  const [isListed, setIsListed] = useState(false);
  const [first] = problems;
  const cure = cureFor?.(first);
  return (
    <section aria-label={heading} className="cause">
      <SeverityIcon {...first} />
      <div>
        <Text size="xs" fw={600}>
          {heading}
        </Text>
        <Text size="xs" c="dimmed">
          <Anchor component="button" inherit onClick={() => onPick(first)}>
            {fileNameOf(first.file)}
          </Anchor>
          : {!heading.startsWith(causeInApp(first).slice(0, -1)) && causeInApp(first)} {fixInApp(first)}{' '}
          {problems.length > 1 && (
            <Anchor component="button" inherit aria-expanded={isListed} onClick={() => setIsListed(!isListed)}>
              {isListed ? 'Hide the list' : `List all ${problems.length.toLocaleString('en')}`}
            </Anchor>
          )}
        </Text>
        {isListed && <ProblemList problems={problems} onPick={onPick} remedyFor={remedyFor} />}
      </div>
      <RemedyButton remedy={remedyFor?.(problems)} />
      {cure && (
        <Button
          variant="light"
          size="compact-xs"
          rightSection={<IconArrowRight size={12} />}
          onClick={() => (onPick(first), cure.go())}
        >
          {cure.label}
        </Button>
      )}
    </section>
  );
}

export function ProblemsStrip<P extends Problem>({ problems, partlyClear, ...rest }: Props<P>): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const refused = useRefusedTexts();
  const groups = useMemo(() => groupsOf(problems), [problems]);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  const counts = [
    errors > 0 && count(errors, 'error'),
    problems.length > errors && count(problems.length - errors, 'warning'),
  ];
  const Chevron = isOpen ? IconChevronDown : IconChevronUp;
  return (
    <footer aria-label="Problems">
      <RefusedTexts refused={refused} />
      {groups.length > 0 && (
        <Group gap={6} wrap="nowrap">
          <UnstyledButton className="row" miw={0} h={30} aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
            <SeverityIcon {...groups[0].problems[0]} />
            <Text size="xs" fw={600} flex="none">
              {counts.filter(Boolean).join(', ')}
            </Text>
            <Text size="xs" c="dimmed" truncate flex={1}>
              {!isOpen &&
                groups
                  .slice(0, 5)
                  .map(({ heading }) => heading)
                  .join(' · ')}
            </Text>
            <Chevron size={14} />
          </UnstyledButton>
          {groups.length > 1 || !isOpen ? <RemedyButton remedy={rest.remedyFor?.(problems)} mr={12} /> : null}
        </Group>
      )}
      {groups.length + refused.length === 0 && (
        <Group h={30} px={12} gap={8}>
          {partlyClear ? (
            <IconCircleDashed size={15} color="var(--mantine-color-dimmed)" />
          ) : (
            <IconCircleCheck size={15} color="var(--mantine-color-teal-8)" />
          )}
          <Text size="xs" c="dimmed">
            {partlyClear ?? 'No problems'}
          </Text>
        </Group>
      )}
      {isOpen && (
        <div className="scrolls" style={{ maxHeight: 220 }}>
          {groups.slice(0, GROUPS_SHOWN).map((group) => (
            <Cause key={group.key} group={group} {...rest} />
          ))}
          {groups.length > GROUPS_SHOWN && (
            <Text size="xs" c="dimmed" px={12} py={6}>
              And {count(groups.length - GROUPS_SHOWN, 'other cause')}.
            </Text>
          )}
        </div>
      )}
    </footer>
  );
}
