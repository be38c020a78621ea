import { Button, FileButton, Group, List, NativeSelect, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { fileNameOf } from '../../../shared/api/plain-words.ts';
import { selectionOf } from '../../../shared/registry/registry.ts';
import type { StacDocument } from '../../../shared/stac/document.ts';
import { parseJson } from '../../../shared/text.ts';
import { partsIn } from '../../../shared/values/pattern.ts';
import { useAnswer } from '../../engine/use-answer.ts';
import { attempt } from '../../state/notice.ts';
import { describeAs, refuseProduct, useRecognised } from '../../state/products.ts';
import { ownCollectionOf, useRecipe } from '../../state/recipe.ts';
import { Section } from '../../ui/Section.tsx';
import { Names } from './Names.tsx';
import { UnusedEdits } from './UnusedEdits.tsx';

const [OWN, SINGLE] = ['own', 'single'];

function learnFrom(file: File | null): void {
  if (file) attempt(async () => describeAs({ like: parseJson(await file.text(), file.name) as StacDocument }));
}

function Product(): ReactNode {
  const { id, preset, item } = useRecipe(ownCollectionOf)!;
  const { value: shipped = [] } = useAnswer('presets', {}, 0);
  const { guesses = [], unexplained = [] } =
    useRecognised(({ found }) => found.find(({ collection }) => collection === id)) ?? {};
  const presets =
    preset && !shipped.some(({ name }) => name === preset)
      ? [...shipped, { name: preset, title: fileNameOf(preset) }]
      : shipped;
  // A pattern with no group and no asset part may only pick the Collection's files.
  const isGrouped =
    Boolean(item?.group) || partsIn(item?.pattern).some((part) => !item?.parts?.[part] || part === 'asset');
  const choose = (choice: string): void =>
    attempt(() => (choice === SINGLE ? refuseProduct([id]) : describeAs({ preset: choice })));
  return (
    <>
      <NativeSelect
        aria-label="These files are"
        value={preset ?? (isGrouped ? OWN : SINGLE)}
        data={[
          ...(!preset && isGrouped ? [{ value: OWN, label: 'A product, grouped by its names' }] : []),
          { value: SINGLE, label: 'Single files, each an Item' },
          ...presets.map(({ name, title }) => ({ value: name, label: title })),
        ]}
        onChange={({ target }) => choose(target.value)}
      />
      {(preset ?? item?.pattern) && guesses.length + unexplained.length > 0 && (
        <List size="xs" c="dimmed" aria-label="What was guessed" style={{ overflowWrap: 'anywhere' }}>
          {guesses.map((guess) => (
            <List.Item key={guess}>{guess}</List.Item>
          ))}
          {unexplained.length > 0 && <List.Item>Not explained, and so left out: {unexplained.join(', ')}.</List.Item>}
        </List>
      )}
      <Group gap={6}>
        <Button variant="default" size="compact-xs" onClick={() => attempt(() => describeAs({}))}>
          Work it out again
        </Button>
        <FileButton accept=".json,.geojson" onChange={learnFrom} inputProps={{ 'aria-label': 'A published Item' }}>
          {(props) => (
            <Button variant="default" size="compact-xs" {...props}>
              Learn from an Item…
            </Button>
          )}
        </FileButton>
      </Group>
      <Text fz={11} c="dimmed">
        Have a published Item of this product? Drop it on the window, and the others are made like it.
      </Text>
    </>
  );
}

/** A Collection that an archive's selection fills does not go by its files' names. */
export function ProductSections(): ReactNode {
  const isSelected = useRecipe((state) => Boolean(selectionOf(ownCollectionOf(state))));
  if (isSelected) return <UnusedEdits />;
  return (
    <>
      <UnusedEdits />
      <Section title="Product">
        <Product />
      </Section>
      <Section title="From file names">
        <Names />
      </Section>
    </>
  );
}
