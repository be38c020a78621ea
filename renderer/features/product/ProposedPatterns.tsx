import { Button, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import type { CollectionRecipe } from '../../../shared/recipe/schema.ts';
import type { Source } from '../../../shared/recipe/source-schema.ts';
import { useAnswer } from '../../engine/use-answer.ts';
import { attempt } from '../../state/notice.ts';
import { describeAs } from '../../state/products.ts';
import { useRecipe } from '../../state/recipe.ts';

/** The preset's name or the first pattern. Undefined for a Collection whose files are each an Item. */
const namingOf = ({ preset, item }: CollectionRecipe): string | undefined => preset ?? [item?.pattern].flat()[0];

/** A button for each product that `init` finds in the source, and that no Collection of that source takes yet. */
export function ProposedPatterns({ source }: { source: Source }): ReactNode {
  const { value: proposal, isWaiting } = useAnswer('propose', { source });
  const collections = useRecipe(({ recipe }) => recipe!.collections);
  if (!proposal || isWaiting) return null;
  const taken = collections.filter((each) => each.asset_storage.some(({ uri }) => uri === source.uri)).map(namingOf);
  return proposal.recipe.collections.map((collection, at) => {
    const naming = namingOf(collection);
    if (!naming || taken.includes(naming)) return null;
    const { title, items, guesses } = proposal.found[at];
    return (
      <Fragment key={collection.id}>
        <Button
          variant="light"
          size="compact-xs"
          h="auto"
          py={4}
          styles={{ label: { whiteSpace: 'normal', overflowWrap: 'anywhere', lineHeight: 1.3 } }}
          onClick={() => attempt(() => describeAs({ proposed: collection.id }))}
        >
          Use {collection.preset ? `the preset ${title}` : naming}
        </Button>
        <Text fz={11} c="dimmed" mt={-6}>
          {[`This gives ${proposal.isCutShort ? 'at least ' : ''}${count(items, 'Item')}.`, ...guesses].join(' ')}
        </Text>
      </Fragment>
    );
  });
}
