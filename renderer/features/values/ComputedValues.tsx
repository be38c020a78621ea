import { Anchor, Button, CloseButton, Group, Text, UnstyledButton } from '@mantine/core';
import { IconPointer } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import type { ExplainedValue } from '../../../shared/explain/explanation.ts';
import { sourceLabel, sourceText } from '../../../shared/explain/words.ts';
import { useFits } from '../../state/fits.ts';
import { useCollection, useOwnItem } from '../../state/recipe.ts';
import { useSelection } from '../../state/selection.ts';
import { editSetting } from '../../state/settings.ts';
import { useExplanation } from '../../state/use-explanation.ts';
import { labelOf } from '../../ui/field-words.ts';
import { shown } from '../../ui/value-text.ts';
import { Geometry } from './Geometry.tsx';
import { ValueDialog, type Mapping } from './ValueDialog.tsx';

const FIRST_SHOWN = 6;

/** The selected Item's value, with its source where that is not this expression. */
function Value({ field, explained }: { field: string; explained?: ExplainedValue }): ReactNode {
  const text = useFits(({ detail }) => detail && shown(detail.whole.properties[field])) ?? '…';
  if (!explained || explained.setting === `item.computed.${field}`) return text;
  const label = sourceLabel(explained).toLowerCase();
  return (
    <>
      {text}{' '}
      <Text span fz={11} c="dimmed" fs="italic" title={`From ${sourceText(explained)}`}>
        from {explained.author === 'edit' ? label : `the ${label}`} instead
      </Text>
    </>
  );
}

/** The properties that are worked out for each Item, with what they come to for the selected one. */
export function ComputedValues(): ReactNode {
  const [{ computed = {} } = {}, own, id] = [useCollection().item, useOwnItem(), useSelection((state) => state.id)];
  const [editing, setEditing] = useState<Mapping>();
  const [showsAll, setShowsAll] = useState(false);
  const { explanation } = useExplanation(Object.keys(computed).length > 0 ? id : undefined);
  const isOwn = ([field]: [string, unknown]): number => Number(Boolean(own.computed?.[field]));
  const entries = Object.entries(computed)
    .filter(([, expression]) => expression !== null)
    .sort((a, b) => isOwn(b) - isOwn(a));
  const remove = (field: string): void => editSetting(`item.computed.${field}`, undefined);
  return (
    <>
      <div className="hides-if-empty">
        {entries.slice(0, showsAll ? undefined : FIRST_SHOWN).map(([field, expression]) => (
          <Group key={field} gap={0} wrap="nowrap">
            <UnstyledButton
              className="pair"
              title={String(expression)}
              disabled={id === undefined}
              onClick={() => setEditing({ field, expression: String(expression) })}
            >
              <span>{labelOf(field)}</span>
              <span>
                <Value field={field} explained={explanation?.properties[field]} />
              </span>
            </UnstyledButton>
            <CloseButton size="xs" aria-label={`Remove ${labelOf(field)}`} onClick={() => remove(field)} />
          </Group>
        ))}
        {entries.length > FIRST_SHOWN && (
          <Anchor component="button" size="xs" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? 'Show fewer' : `Show all ${entries.length}`}
          </Anchor>
        )}
      </div>
      <Button
        variant="light"
        leftSection={<IconPointer size={14} />}
        disabled={id === undefined}
        onClick={() => setEditing({ field: '', expression: '' })}
      >
        Point at a value…
      </Button>
      {entries.length === 0 && (
        <Text fz={11} c="dimmed">
          Browse an Item’s sidecars, tags and row of the table, and choose the property that a value fills.
        </Text>
      )}
      <Geometry />
      {editing && id !== undefined && <ValueDialog id={id} start={editing} onClose={() => setEditing(undefined)} />}
    </>
  );
}
