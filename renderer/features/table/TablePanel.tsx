import { Button, Group, Loader, NativeSelect, Stack, Text } from '@mantine/core';
import { IconTable } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { fileNameOf } from '../../../shared/api/plain-words.ts';
import type { TableSurvey } from '../../../shared/api/table.ts';
import { adviceOf, type Advice } from '../../../shared/problem.ts';
import type { Table } from '../../../shared/recipe/table-columns.ts';
import { selectionOf } from '../../../shared/registry/registry.ts';
import { useAnswer, type Answer } from '../../engine/use-answer.ts';
import { isAbort } from '../../state/lifetime.ts';
import { pickLocation } from '../../state/pick.ts';
import { editItems, useCollection, useOwnItem, useRecipe } from '../../state/recipe.ts';
import { collectionsOf, tableOf, useTableRevision } from '../../state/table.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { Section } from '../../ui/Section.tsx';
import { exportedColumns, takeTable } from './choices.ts';
import { ColumnChoices } from './ColumnChoices.tsx';
import { Match } from './Match.tsx';
import { Rows } from './Rows.tsx';
import './table.css';

/** Asked again when the recipe or the table's file changes. The choice of columns is left out, since it lists no Item anew. */
function useSurvey(given: Table | undefined): Answer<TableSurvey> {
  const [{ collection, siblings }, revision] = [collectionsOf(useRecipe()), useTableRevision()];
  const table = given && { ...given, columns: {} };
  const question = table && {
    collection: { ...collection, item: { ...collection.item, table } },
    siblings,
    table,
    revision,
  };
  return useAnswer('table/survey', question, 100);
}

/** Takes another file or sheet. `refusal` says why the last one was not taken, until the recipe's table changes. */
function useTaking(table: Table | undefined): { take(wanted: Table): void; isTaking: boolean; refusal?: Advice } {
  const [attempt, setAttempt] = useState<{ over?: string; refusal?: Advice }>();
  const over = JSON.stringify(table);
  return {
    isTaking: attempt !== undefined && !attempt.refusal,
    refusal: attempt?.over === over ? attempt?.refusal : undefined,
    take(wanted) {
      setAttempt({ over });
      takeTable(wanted).then(
        () => setAttempt(undefined),
        (error: unknown) => isAbort(error) || setAttempt({ over, refusal: adviceOf(error) }),
      );
    },
  };
}

function SheetChoice({
  table,
  survey,
  onChange,
}: {
  table: Table;
  survey: TableSurvey;
  onChange(sheet: string): void;
}): ReactNode {
  const { sheets, sheet } = survey;
  if (sheets.length < (sheet ? 2 : 1)) return null;
  const missing = sheet
    ? []
    : [{ value: '', label: table.sheet ? `${table.sheet} (missing)` : 'None', disabled: true }];
  return (
    <NativeSelect
      label="Sheet"
      data={[...missing, ...sheets]}
      value={sheet ?? ''}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

function JoinedTable(): ReactNode {
  const [table, own, [source]] = [useRecipe(tableOf), useOwnItem(), useCollection().asset_storage];
  const { value: survey, error, isWaiting } = useSurvey(table);
  const { take, isTaking, refusal } = useTaking(table);
  const columns = table ? exportedColumns(table, survey) : {};
  const browse = async (): Promise<void> => {
    const near = table?.uri ?? source?.uri;
    const picked = await pickLocation('table', { near });
    if (!picked) return;
    const isNamesake = table && fileNameOf(table.uri) === fileNameOf(picked.uri);
    // A lost file that is found under its own name has only moved, and is read as before.
    if (isNamesake) take({ ...table, uri: picked.uri, ...(survey?.contents && { columns }) });
    else take({ uri: picked.uri, key: table?.key, columns });
  };
  if (!table)
    return (
      <Stack className="section" gap="sm">
        <Text fw={600}>Properties from a spreadsheet</Text>
        <Text size="xs" c="dimmed">
          Join a CSV, TSV or Excel (.xlsx) file that has a row for each Item, and a column with the Item’s id or file
          name. No column is exported until you choose it.
        </Text>
        <Button variant="light" leftSection={<IconTable size={14} />} loading={isTaking} onClick={browse}>
          Choose a table…
        </Button>
        {refusal && <AdviceBox advice={refusal} />}
      </Stack>
    );
  const fault = error ?? survey?.error;
  const change = (changed: Partial<Table>): void => editItems({ table: { ...table, columns, ...changed } });
  return (
    <div aria-busy={isWaiting || isTaking}>
      <Stack className="section" gap="sm">
        <Group gap={6} wrap="nowrap">
          {isWaiting || isTaking ? <Loader size={16} flex="none" /> : <IconTable size={16} className="table-icon" />}
          <Text fw={600} truncate flex={1} title={table.uri}>
            {fileNameOf(table.uri)}
          </Text>
          <Button variant="default" size="compact-xs" flex="none" aria-label="Change the table…" onClick={browse}>
            Change…
          </Button>
          {own.table && (
            <Button
              variant="default"
              size="compact-xs"
              flex="none"
              aria-label="Remove the table"
              onClick={() => editItems({ table: undefined })}
            >
              Remove
            </Button>
          )}
        </Group>
        {refusal && <AdviceBox advice={refusal} />}
        {fault && <AdviceBox advice={fault} />}
        {survey && (
          <SheetChoice table={table} survey={survey} onChange={(sheet) => take({ ...table, columns, sheet })} />
        )}
        {survey?.contents && <Rows name={fileNameOf(table.uri)} contents={survey.contents} />}
      </Stack>
      {survey?.contents && (
        <>
          <Section title="Match rows to Items">
            <Match table={table} survey={survey} contents={survey.contents} onKey={(key) => change({ key })} />
          </Section>
          <Section title="Columns">
            <ColumnChoices
              contents={survey.contents}
              columns={columns}
              takesAll={!table.columns}
              onChange={(next) => change({ columns: next })}
            />
          </Section>
        </>
      )}
    </div>
  );
}

/** The step in which a spreadsheet's rows are joined to the Items, and its columns are chosen. */
export function TablePanel(): ReactNode {
  return selectionOf(useCollection()) ? (
    <Text className="section" size="xs" c="dimmed">
      A table joins Items that are made from a folder or a bucket. These forecasts are described by their archive.
    </Text>
  ) : (
    <JoinedTable />
  );
}
