import { Button, CloseButton, Loader, Text } from '@mantine/core';
import { IconSparkles } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import { selectionOf } from '../../../shared/registry/registry.ts';
import { attempt } from '../../state/notice.ts';
import { dismissRecognised, refuseProduct, useRecognised } from '../../state/products.ts';
import { useRecipe } from '../../state/recipe.ts';

export function RecognisedBanner({ onChange }: { onChange(): void }): ReactNode {
  const { found, isNew, isLooking, isCutShort } = useRecognised();
  const hasSeveral = useRecipe(({ recipe }) => (recipe?.collections.length ?? 0) > 1);
  // An archive's selection has no grouping to refuse.
  const canRefuse = useRecipe(({ recipe }) =>
    recipe?.collections.some((each) => !selectionOf(each) && found.some(({ collection }) => collection === each.id)),
  );
  if (isLooking)
    return (
      <div role="status" className="news">
        <Loader size={14} />
        <Text size="xs">Looking at the files’ names…</Text>
      </div>
    );
  if (!isNew) return null;
  const counted = (items: number): string => `${isCutShort ? 'at least ' : ''}${count(items, 'Item')}`;
  const [{ title, items, assets }] = found;
  const ids = found.map(({ collection }) => collection);
  return (
    <div role="status" aria-label="Recognised" className="news">
      <IconSparkles size={16} color="var(--accent)" />
      <Text size="xs" truncate>
        {found.length === 1 ? (
          <>
            <b>{title}</b>: {counted(items)} of {count(assets.length, 'asset')}
            {hasSeveral && `, in the Collection ${ids[0]}`}.
          </>
        ) : (
          <>
            <b>{count(found.length, 'Collection')}</b>:{' '}
            {found.map((each) => `${each.title} (${counted(each.items)})`).join(', ')}.
          </>
        )}
      </Text>
      <Button size="compact-xs" flex="none" onClick={() => (dismissRecognised(), onChange())}>
        Review
      </Button>
      {canRefuse && (
        <Button size="compact-xs" flex="none" variant="default" onClick={() => attempt(() => refuseProduct(ids))}>
          One Item for each file
        </Button>
      )}
      <CloseButton size="sm" ml="auto" aria-label="Keep this" title="Keep this" onClick={dismissRecognised} />
    </div>
  );
}
