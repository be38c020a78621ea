import { Anchor, Button, Group, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import * as z from 'zod';
import { count, metres } from '../../../shared/format.ts';
import { numeric } from '../../../shared/recipe/footprint-schema.ts';
import type { FitReport } from '../../engine/fit/messages.ts';
import { tuneTo } from '../../state/fits.ts';
import { goToItem } from '../../state/go-to-item.ts';
import { editSharedOptions } from '../../state/recipe.ts';
import { useScan } from '../../state/scan.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { Choice } from '../../ui/Choice.tsx';
import { Field } from '../../ui/Field.tsx';
import { SubmitButton } from '../../ui/SubmitButton.tsx';

const BUDGETS = {
  error: { label: 'Metres', schema: numeric(z.number('write a number').positive('it must be above zero')) },
  vertices: { label: 'Vertices', schema: numeric(z.int('write a whole number').min(3, 'a polygon needs 3')) },
};

function Outcome({ tuned }: { tuned: NonNullable<FitReport['tuned']> }): ReactNode {
  if ('error' in tuned) return <AdviceBox advice={tuned.error} />;
  const { id, vertices, errorMetres } = tuned.worst;
  return (
    <Text size="xs" component="output" style={{ overflowWrap: 'anywhere' }}>
      {tuned.met
        ? 'Every Item is within the budget. The worst is '
        : 'No setting meets the budget, so nothing is changed. At best, '}
      <Anchor component="button" inherit ta="left" onClick={() => goToItem(id)}>
        {id}
      </Anchor>
      {tuned.met ? ', with' : ' has'} {count(vertices, 'vertex', 'vertices')} and an error of {metres(errorMetres)}.
    </Text>
  );
}

export function AutoTune(): ReactNode {
  const [kind, setKind] = useState<keyof typeof BUDGETS>('error');
  const [amounts, setAmounts] = useState({ error: 30, vertices: 20 });
  const [tuned, setTuned] = useState<FitReport['tuned'] | 'searching'>();
  const isReady = useScan(({ status, drafts }) => status !== 'reading' && drafts.length > 0);
  const search = async (): Promise<void> => {
    setTuned('searching');
    const result = await tuneTo(kind === 'error' ? { errorMetres: amounts.error } : { vertices: amounts.vertices });
    if (result && 'met' in result && result.met) editSharedOptions(result.options);
    setTuned(result);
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
        {tuned === 'searching' ? (
          <Button variant="default" onClick={() => void tuneTo(undefined)}>
            Stop searching
          </Button>
        ) : (
          <SubmitButton variant="light" disabled={!isReady} onClick={() => void search()}>
            Find settings
          </SubmitButton>
        )}
      </Group>
      {tuned && tuned !== 'searching' && <Outcome tuned={tuned} />}
    </>
  );
}
