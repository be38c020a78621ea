import { Alert, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { TableContents } from '../../../shared/api/table.ts';
import { count } from '../../../shared/format.ts';
import { columnsReadBy, isSameName } from '../../../shared/recipe/table-columns.ts';
import { useProblems } from '../../state/problems.ts';
import { useCollection } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';
import { useExplanation } from '../../state/use-explanation.ts';
import { propertyOf, withProperty, type Columns } from './choices.ts';
import { ColumnChoice } from './ColumnChoice.tsx';

interface Props {
  contents: TableContents;
  columns: Columns;
  /** True for a recipe that names no `columns`. */
  takesAll: boolean;
  onChange(columns: Columns): void;
}

/** What each column of the table becomes. */
export function ColumnChoices({ contents, columns, takesAll, onChange }: Props): ReactNode {
  const [problems, { headings: read }] = [useProblems(), columnsReadBy(useCollection().item ?? {})];
  const { explanation } = useExplanation(useSelection((state) => state.id));
  const offered = contents.columns.filter(({ heading }) => heading);
  const missing = Object.keys(columns).filter((name) => !offered.some(({ heading }) => isSameName(heading, name)));
  const exported = offered.filter((column) => propertyOf(columns, column) !== undefined).length;
  return (
    <>
      {takesAll ? (
        <Alert bg="var(--caution)" p="xs">
          <Text size="xs">This recipe exports every column but the key, and any that is added to the file later.</Text>
          <Button mt={6} variant="default" size="compact-xs" onClick={() => onChange(columns)}>
            Export only these
          </Button>
        </Alert>
      ) : (
        <Text size="xs" c="dimmed">
          {exported} of {count(offered.length, 'column')} exported. A column stays out of the catalog until you choose
          it.
        </Text>
      )}
      {missing.map((heading) => (
        <Group key={heading} justify="space-between" wrap="nowrap" gap={6}>
          <Text size="xs" c="var(--bad)">
            “{heading}” is not in the table.
          </Text>
          <Button
            variant="default"
            size="compact-xs"
            flex="none"
            onClick={() => onChange(withProperty(columns, heading, undefined))}
          >
            Leave it out
          </Button>
        </Group>
      ))}
      {offered.map((column) => (
        <ColumnChoice
          key={column.heading}
          column={column}
          property={propertyOf(columns, column)}
          taken={Object.values(withProperty(columns, column.heading, undefined))}
          isRead={read.some((heading) => isSameName(heading, column.heading))}
          problems={problems}
          explained={explanation?.properties}
          onChange={(property) => onChange(withProperty(columns, column.heading, property))}
        />
      ))}
      {contents.repeatedHeadings.length > 0 && (
        <Text fz={11} c="dimmed">
          Several columns are headed {contents.repeatedHeadings.map((heading) => `“${heading}”`).join(', ')}, and the
          first is shown. To choose another, rename it in the file.
        </Text>
      )}
    </>
  );
}
