import { Button, Group } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import * as z from 'zod';
import type { Budget } from '../../../shared/footprint/tune.ts';
import { numeric } from '../../../shared/recipe/footprint-schema.ts';
import type { FitReport } from '../../engine/fit/messages.ts';
import { tuneTo } from '../../state/fits.ts';
import { collectionOf, editSharedOptions, useRecipe, type RecipeState } from '../../state/recipe.ts';
import { useScan } from '../../state/scan.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { Choice } from '../../ui/Choice.tsx';
import { Field } from '../../ui/Field.tsx';
import { SubmitButton } from '../../ui/SubmitButton.tsx';
import { TuneVerdict, UnmetVerdict } from './TuneVerdict.tsx';

const BUDGETS = {
  error: { label: 'Metres', schema: numeric(z.number('write a number').positive('it must be above zero')) },
  vertices: { label: 'Vertices', schema: numeric(z.int('write a whole number').min(3, 'a polygon needs 3')) },
};

interface Search {
  budget: Budget;
  /** Absent while it is under way. */
  tuned?: FitReport['tuned'];
  /** The settings, and the reading of the files, that its outcome is about. */
  settings: string;
  generation: number;
}

function settingsOf(state: RecipeState): string {
  const { footprint, overrides } = collectionOf(state) ?? {};
  return JSON.stringify([state.opening, footprint, overrides]);
}

function Outcome({ search: { tuned, budget, settings, generation } }: { search: Search }): ReactNode {
  const hasSameSettings = useRecipe((state) => settingsOf(state) === settings);
  const hasSameItems = useScan((state) => state.generation === generation && state.status !== 'reading');
  if (!tuned || !hasSameSettings || !hasSameItems) return null;
  if ('error' in tuned) return <AdviceBox advice={tuned.error} />;
  return tuned.met ? <TuneVerdict budget={budget} /> : <UnmetVerdict worst={tuned.worst} />;
}

export function AutoTune(): ReactNode {
  const [kind, setKind] = useState<keyof typeof BUDGETS>('error');
  const [amounts, setAmounts] = useState({ error: 30, vertices: 20 });
  const [last, setLast] = useState<Search>();
  const budget = kind === 'error' ? { errorMetres: amounts.error } : { vertices: amounts.vertices };
  const isReady = useScan(({ status, drafts }) => status !== 'reading' && drafts.length > 0);
  const search = async (): Promise<void> => {
    const started = { budget, settings: settingsOf(useRecipe.getState()), generation: useScan.getState().generation };
    setLast(started);
    // What it would find starts from the old settings, and would undo the change.
    const stopWatching = useRecipe.subscribe((state) => settingsOf(state) === started.settings || tuneTo(undefined));
    const tuned = await tuneTo(budget);
    stopWatching();
    if (tuned && 'met' in tuned && tuned.met) editSharedOptions(tuned.options);
    setLast(tuned && { ...started, tuned, settings: settingsOf(useRecipe.getState()) });
  };
  return (
    <>
      <Choice
        label="Budget"
        hidesLabel
        choices={{
          error: ['Error budget', 'The fewest vertices that keep every Item within this error.'],
          vertices: ['Vertex budget', 'The least error that keeps every Item within this many vertices.'],
        }}
        value={kind}
        onChange={(next) => setKind(next)}
      />
      <Group align="end" grow gap="xs">
        <Field
          key={kind}
          {...BUDGETS[kind]}
          required
          withAsterisk={false}
          isLive
          value={amounts[kind]}
          onChange={(value) => setAmounts({ ...amounts, [kind]: value })}
        />
        {last && !last.tuned ? (
          <Button variant="default" onClick={() => void tuneTo(undefined)}>
            Stop searching
          </Button>
        ) : (
          <SubmitButton variant="light" disabled={!isReady} onClick={() => void search()}>
            Find settings
          </SubmitButton>
        )}
      </Group>
      {last && JSON.stringify(last.budget) === JSON.stringify(budget) && <Outcome search={last} />}
    </>
  );
}
