import { Paper, Text } from '@mantine/core';
import { useRef, type ReactNode } from 'react';
import { count, sentence } from '../../../shared/format.ts';
import { itemSchema, type ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { describesProduct } from '../../../shared/recipe/item-traits.ts';
import { withPattern } from '../../../shared/recipe/name-parts.ts';
import { useAnswer } from '../../engine/use-answer.ts';
import { editItems, ownCollectionOf, useCollection, useOwnItem, useRecipe } from '../../state/recipe.ts';
import { collectionsOf } from '../../state/table.ts';
import { AdviceBox } from '../../ui/AdviceBox.tsx';
import { Field } from '../../ui/Field.tsx';
import { readList } from '../../ui/list-text.ts';
import { NameParts } from './NameParts.tsx';
import { ProposedPatterns } from './ProposedPatterns.tsx';

const { shape } = itemSchema;

/** One pattern that holds a comma and a space stays one. */
function readPatterns(text: string, before?: string | string[]): unknown {
  const isOne = !Array.isArray(before) && (!text.includes(', ') || String(before).includes(', '));
  return isOne ? text : readList(text, before, 'patterns');
}

/** Edits and the table are not among the keys that it changes, since those follow their Items meanwhile. */
function changeOfPattern(before: ItemRecipe, pattern: ItemRecipe['pattern']): ItemRecipe {
  const { edits: _edits, table: _table, ...change } = withPattern(before, pattern);
  return change;
}

export function Names(): ReactNode {
  const {
    asset_storage: [source],
    item = {},
  } = useCollection();
  const { pattern, date_format } = item;
  const hasPreset = useRecipe((state) => Boolean(ownCollectionOf(state)?.preset));
  const own = useOwnItem();
  // Each keystroke starts from the recipe as it was before the first, so that a half-typed part loses nothing.
  const untyped = useRef<ItemRecipe>(undefined);
  const { siblings } = collectionsOf(useRecipe());
  const { value, error, isWaiting } = useAnswer('names', { source, item, siblings });
  if (hasPreset) return value ? <NameParts samples={value.samples} isFixed /> : error && <AdviceBox advice={error} />;
  return (
    <>
      <Text fz={11} c="dimmed" mt={-6}>
        Click a word of the first path to say what it is. Neighbours with the same use can be one part.
      </Text>
      {value && <NameParts samples={value.samples} isFixed={false} />}
      <Field
        label="Pattern"
        isLive
        description="The same as text. * is anything, and a {name} of your own becomes a property."
        list="patterns"
        read={readPatterns}
        schema={shape.pattern}
        value={pattern}
        onFocus={() => (untyped.current = own)}
        onChange={(next) => editItems(changeOfPattern(untyped.current ?? own, next))}
      />
      {!describesProduct(item) && <ProposedPatterns source={source} />}
      {(date_format || value?.items.some((each) => each.error)) && (
        <Field
          label="Date format"
          placeholder="%d%m%Y"
          isLive
          schema={shape.date_format}
          value={date_format}
          onChange={(next) => editItems({ date_format: next })}
        />
      )}
      {error && <AdviceBox advice={error} />}
      {value && (
        <Paper
          component="section"
          aria-label="What the names give"
          aria-busy={isWaiting}
          tabIndex={0}
          withBorder
          bg="var(--sunken)"
          px="xs"
          py={6}
          mah={190}
          style={{ overflow: 'auto', overflowWrap: 'anywhere' }}
        >
          {value.unmatched > 0 && (
            <Text size="xs" c="var(--bad)">
              {count(value.unmatched, 'raster does', 'rasters do')} not fit.
            </Text>
          )}
          {value.items.map(({ id, assets, properties = {}, error: fault }) => (
            <Text key={id} size="xs" mb={4}>
              <b>{id}</b>
              <Text span display="block" fz={11} c={fault ? 'var(--bad)' : 'dimmed'}>
                {fault
                  ? `${sentence(fault.cause)} ${fault.fix}`
                  : [assets.join(', '), ...Object.entries(properties).map(([name, each]) => `${name} ${each}`)].join(
                      ' · ',
                    )}
              </Text>
            </Text>
          ))}
        </Paper>
      )}
    </>
  );
}
