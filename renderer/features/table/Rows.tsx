import { Anchor, Group, Modal, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { TableContents } from '../../../shared/api/table.ts';
import { count, grouped } from '../../../shared/format.ts';

const ROWS_IN_PANEL = 4;

export const headingText = (heading: string): string => heading || '(no heading)';

function Grid({ contents: { columns, rows, match }, most }: { contents: TableContents; most?: number }): ReactNode {
  const unmatched = new Set(match?.rowsWithoutItem.first.map(({ number }) => number));
  return (
    <div className="sheet" role="group" aria-label="Rows" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">Row</th>
            {columns.map(({ at, heading }) => (
              <th key={at} scope="col" title={heading} data-key={heading === match?.key || undefined}>
                {headingText(heading)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.first.slice(0, most).map(({ number, cells }) => (
            <tr key={number} data-unmatched={unmatched.has(number) || undefined}>
              <th scope="row" title={unmatched.has(number) ? 'No Item has this row' : undefined}>
                {number}
              </th>
              {columns.map(({ at }) => (
                <td key={at} title={cells[at]}>
                  {cells[at]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The first rows as they are read, and many more on request. */
export function Rows({ name, contents }: { name: string; contents: TableContents }): ReactNode {
  const [isEnlarged, setIsEnlarged] = useState(false);
  const { rows, columns, match } = contents;
  return (
    <Stack gap={4}>
      <Grid contents={contents} most={ROWS_IN_PANEL} />
      <Group justify="space-between">
        <Text fz={11} c="dimmed">
          {count(rows.total, 'row')}, {count(columns.length, 'column')}
        </Text>
        <Anchor component="button" fz={11} onClick={() => setIsEnlarged(true)}>
          Show the rows
        </Anchor>
      </Group>
      {isEnlarged && (
        <Modal opened onClose={() => setIsEnlarged(false)} title={name} size={960}>
          <Grid contents={contents} />
          <Text size="xs" c="dimmed" mt="xs">
            {rows.total > rows.first.length && `The first ${grouped(rows.first.length)} of `}
            {count(rows.total, 'row')}.{Boolean(match?.rowsWithoutItem.total) && ' A yellow row matches no Item.'}
          </Text>
        </Modal>
      )}
    </Stack>
  );
}
