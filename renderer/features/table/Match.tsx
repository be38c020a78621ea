import { Anchor, Group, NativeSelect, Progress, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Excerpt, TableContents, TableMatch, TableSurvey } from '../../../shared/api/table.ts';
import { count, grouped } from '../../../shared/format.ts';
import type { Table } from '../../../shared/recipe/table-columns.ts';
import { goToItem } from '../../state/go-to-item.ts';
import { useScan } from '../../state/scan.ts';
import { headingText } from './Rows.tsx';

interface Props {
  table: Table;
  survey: TableSurvey;
  contents: TableContents;
  onKey(heading: string): void;
}

function LeftOver<T>({ title, of, show }: { title: string; of: Excerpt<T>; show(each: T): ReactNode }): ReactNode {
  return (
    of.total > 0 && (
      <details className="left-over">
        <summary>{title}</summary>
        <ul aria-label={title} tabIndex={0}>
          {of.first.map((each, i) => (
            <li key={i}>{show(each)}</li>
          ))}
          {of.total > of.first.length && <li>And {grouped(of.total - of.first.length)} more.</li>}
        </ul>
      </details>
    )
  );
}

function Counts({ match, survey }: { match: TableMatch; survey: TableSurvey }): ReactNode {
  const { matched, itemsWithoutRow: items, rowsWithoutItem: rows } = match;
  const shownIds = new Set(useScan(({ drafts }) => drafts).map(({ id }) => id));
  const [example, ...others] = survey.exampleKeys;
  return (
    <Stack gap={6}>
      <Text size="xs" fw={600} aria-live="polite">
        {grouped(matched)} of {survey.isSample && 'the first '}
        {count(survey.items, 'Item')} {survey.items === 1 ? 'matches' : 'match'} a row
      </Text>
      <Progress aria-label="Items that match" size="sm" color="teal" value={(100 * matched) / (survey.items || 1)} />
      {matched === 0 && example && (
        <Text size="xs" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
          The key column must hold each Item’s id, file name or path, like{' '}
          {[example, ...others.slice(0, 1)].join(' or ')}.
        </Text>
      )}
      <LeftOver
        title={`${count(items.total, 'Item has', 'Items have')} no row`}
        of={items}
        show={(id) =>
          shownIds.has(id) ? (
            <Anchor component="button" inherit ta="left" onClick={() => goToItem(id)}>
              {id}
            </Anchor>
          ) : (
            id
          )
        }
      />
      <LeftOver
        title={`${count(rows.total, 'row has', 'rows have')} no Item${survey.isSample ? ' among these' : ''}`}
        of={rows}
        show={({ number, key }) => `Row ${number}: ${key || 'its key is empty'}`}
      />
    </Stack>
  );
}

/** The choice of the key column, and what it matches. */
export function Match({ table, survey, contents: { columns, bestKey, match }, onKey }: Props): ReactNode {
  const [chosen, best] = [match?.key, bestKey].map((key) => columns.find(({ heading }) => heading === key));
  const options = columns.map(({ at, heading, matches }) => ({
    value: String(at),
    label: `${headingText(heading)} · ${count(matches, 'Item')}`,
  }));
  return (
    <>
      <Stack gap={4}>
        <NativeSelect
          label="Key column"
          data={chosen ? options : [{ value: '', label: `${table.key} (missing)`, disabled: true }, ...options]}
          value={chosen?.at ?? ''}
          onChange={({ target }) => onKey(columns.find(({ at }) => String(at) === target.value)!.heading)}
        />
        <Group gap={4} fz={11} c="dimmed">
          {!best && 'No column matches any Item.'}
          {best && best === chosen && `Proposed, since no column matches more Items.`}
          {best && best !== chosen && (
            <>
              “{headingText(best.heading)}” matches the most Items.
              <Anchor component="button" inherit onClick={() => onKey(best.heading)}>
                Use it as the key
              </Anchor>
            </>
          )}
        </Group>
      </Stack>
      {match && <Counts match={match} survey={survey} />}
    </>
  );
}
