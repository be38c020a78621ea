import { Group, Menu, Stack, Text, UnstyledButton } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { Fragment, type ReactNode } from 'react';
import { WORD_USES, type NamesPreview, type Word } from '../../../shared/api/messages.ts';
import { attempt } from '../../state/notice.ts';
import { markNames } from '../../state/products.ts';
import { marked } from './marked.ts';

type Sample = NamesPreview['samples'][number];

const USES: Record<Word['use'], [name: string, choice: string]> = {
  id: ['Id', 'Tells one Item from another'],
  asset: ['Asset', 'Tells an Item’s files apart'],
  date: ['Date', 'Is when the data were taken'],
  other: ['Ignored', 'Varies, and does not matter'],
  fixed: ['Fixed', 'Is the same in every name'],
};

function Chip({ sample: { words, extension }, at }: { sample: Sample; at: number }): ReactNode {
  const { text, use } = words[at];
  const mark = (next: Word['use']): void => attempt(() => markNames(marked(words, at, next), extension));
  return (
    <Menu position="bottom-start" shadow="md">
      <Menu.Target>
        <UnstyledButton className="word" data-use={use} aria-label={`${text}: ${USES[use][0]}`}>
          {text}
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>This part…</Menu.Label>
        {WORD_USES.map((each) => (
          <Menu.Item
            key={each}
            fz="xs"
            leftSection={<span className="word key" data-use={each} />}
            rightSection={each === use && <IconCheck size={14} />}
            onClick={() => each === use || mark(each)}
          >
            {USES[each][1]}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

/** Real names, with each part in the colour of its use. The parts of the first can be given another. */
export function NameParts({ samples, isFixed }: { samples: Sample[]; isFixed: boolean }): ReactNode {
  return (
    <Stack component="section" aria-label="The parts of the names" gap={6}>
      {samples.map((sample, row) => (
        <div key={row} className="name">
          {sample.words.map(({ text, mark, use }, at) => (
            <Fragment key={at}>
              {mark}
              <wbr />
              {row === 0 && !isFixed ? (
                <Chip {...{ sample, at }} />
              ) : (
                <span className="word" data-use={use}>
                  {text}
                </span>
              )}
            </Fragment>
          ))}
          {sample.extension}
        </div>
      ))}
      <Group gap="0 10px">
        {WORD_USES.slice(0, -1).map((use) => (
          <Text key={use} fz={11} c="dimmed">
            <span className="word key" data-use={use} /> {USES[use][0]}
          </Text>
        ))}
      </Group>
    </Stack>
  );
}
