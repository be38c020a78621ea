import { Autocomplete, Button, CloseButton, Group, Loader, Modal, Stack, Text, Textarea } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { sentence } from '../../../shared/format.ts';
import { useAnswer } from '../../engine/use-answer.ts';
import { editItems, ownCollectionOf } from '../../state/recipe.ts';
import { useScan } from '../../state/scan.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { wantedEndOf } from '../../ui/date-range.ts';
import { labelOf, USUAL_FIELDS } from '../../ui/field-words.ts';
import { likelyFieldOf } from '../../ui/likely-field.ts';
import { useFormText } from '../../ui/use-typed-text.ts';
import { expressionFor, type Line } from './leaves.ts';
import { SourceTree } from './SourceTree.tsx';
import { RangeCure, Trials } from './Trials.tsx';

export interface Mapping {
  field: string;
  expression: string;
}

const ITEMS_TRIED = 5;

/** The selected Item, and others from all over the collection. */
function idsToTry(id: string): string[] {
  const { drafts } = useScan.getState();
  const spread = Array.from(
    { length: ITEMS_TRIED },
    (_, i) => drafts[Math.floor((i * drafts.length) / ITEMS_TRIED)]?.id ?? id,
  );
  return [...new Set([id, ...spread])].slice(0, ITEMS_TRIED);
}

/** Picks a value in one Item's files, and shows what it comes to in several before it is kept. */
export function ValueDialog({ id, start, onClose }: { id: string; start: Mapping; onClose(): void }): ReactNode {
  const [collection] = useState(() => ownCollectionOf()!);
  const [ids] = useState(() => idsToTry(id));
  const [{ field, expression, line }, setDraft] = useState<Mapping & { line?: Line }>(start);
  const [isFieldGuessed, setIsFieldGuessed] = useState(start.field === '');
  // One end of a range, which waits here while the other is chosen, since no Item is valid with one alone.
  const [held, setHeld] = useState<Mapping>();
  const sources = useAnswer('value-sources', { collection, id }, 0);
  const name = field.trim();
  const computed = {
    ...collection.item?.computed,
    ...(start.field && start.field !== name && { [start.field]: undefined as never }),
    ...(held && { [held.field]: held.expression }),
  };
  const tried = useAnswer(
    'try-expression',
    expression.trim() ? { collection, ids, field: name || 'value', expression, computed } : undefined,
    150,
  );
  const pick = (picked: Line, own = isFieldGuessed ? (likelyFieldOf(picked.name, picked.trail) ?? '') : field): void =>
    setDraft({ field: own, line: picked, expression: expressionFor(picked, own.trim()) });
  const rename = (next: string): void => {
    setIsFieldGuessed(false);
    if (line && expression === expressionFor(line, name)) pick(line, next);
    else setDraft({ field: next, expression, line });
  };
  const hold = (otherEnd: string): void => {
    setHeld({ field: name, expression });
    setIsFieldGuessed(false);
    setDraft({ field: otherEnd, expression: '' });
  };
  const keep = (): void => {
    editItems({ computed: { ...computed, [name]: expression } });
    onClose();
  };
  const trials = tried.isWaiting ? [] : (tried.value ?? []);
  const hasValue = trials.some(({ value, error }) => !error && value !== undefined);
  const otherEnd =
    held || hasValue ? undefined : trials.map(({ error }) => error && wantedEndOf(name, error)).find(Boolean);
  // An Item for which nothing is found is made as before, so it shows nothing in favour of an expression that fails.
  const isSound = name && trials.length > 0 && (hasValue || trials.every(({ error }) => !error));
  const isChanged = held || field !== start.field || expression !== start.expression;
  const ref = useFormText({
    label: `Expression for ${name || 'a property'}`,
    text: isChanged ? expression || held?.expression : undefined,
    refusal: isSound ? undefined : name ? 'It makes no valid Item yet.' : 'It has no property to fill.',
    apply: keep,
    drop: onClose,
  });
  return (
    <Modal opened onClose={onClose} title="Fill a property from the files" size={880}>
      <div className="pointing">
        {sources.value ? (
          <SourceTree sources={sources.value} picked={line?.expression} onPick={pick} />
        ) : sources.error ? (
          <AdviceBox advice={sources.error} />
        ) : (
          <Loader m="auto" size="sm" />
        )}
        <Stack gap="sm" mih={0}>
          {held && (
            <Group gap={4} wrap="nowrap" justify="space-between">
              <Text size="xs" c="dimmed" truncate title={held.expression}>
                Kept with it: {held.field} = {held.expression}
              </Text>
              <CloseButton size="xs" aria-label={`Do not keep ${held.field}`} onClick={() => setHeld(undefined)} />
            </Group>
          )}
          <Autocomplete
            label="The property that it fills"
            placeholder="Choose one, or name your own"
            description={name && labelOf(name)}
            data={USUAL_FIELDS}
            filter={({ options, search }) =>
              options.filter(
                (option) =>
                  'value' in option &&
                  `${option.value} ${labelOf(option.value)}`.toLowerCase().includes(search.toLowerCase()),
              )
            }
            renderOption={({ option }) => `${labelOf(option.value)} · ${option.value}`}
            value={field}
            onChange={rename}
          />
          <Textarea
            ref={ref}
            label="Expression"
            placeholder="Click a value on the left"
            description="It can do sums too, like 90 - … or … * 100."
            autosize
            minRows={2}
            maxRows={5}
            classNames={{ input: 'code' }}
            value={expression}
            error={tried.error && `There is a mistake: ${sentence(tried.error.cause)}`}
            onChange={({ target }) => setDraft({ field, expression: target.value })}
          />
          {otherEnd && (
            <RangeCure otherEnd={otherEnd} onAdd={() => hold(otherEnd)} onUseAlone={() => rename('datetime')} />
          )}
          {tried.value && <Trials trials={tried.value} isWaiting={tried.isWaiting} />}
          <Group justify="end" gap={6} mt="auto">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button disabled={!isSound} onClick={keep}>
              Keep
            </Button>
          </Group>
        </Stack>
      </div>
    </Modal>
  );
}
