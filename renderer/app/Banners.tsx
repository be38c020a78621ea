import { Button, Loader, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { fileNameOf } from '../../shared/api/plain-words.ts';
import { selectionOf } from '../../shared/registry/registry.ts';
import { useIsConnected } from '../engine/client.ts';
import { RecognisedBanner } from '../features/product/RecognisedBanner.tsx';
import { discard, recover, useDrafts } from '../state/drafts.ts';
import { attempt } from '../state/notice.ts';
import { cancelOpening, useOpening } from '../state/opening.ts';
import { ownCollectionOf } from '../state/recipe.ts';
import { revealSection } from '../ui/Section.tsx';
import { LostEngine } from './LostEngine.tsx';
import { goToStep } from './steps.ts';

/** An archive's selection, such as HRRR's days and hours, is a part of the source. */
function reviewProduct(): void {
  if (selectionOf(ownCollectionOf())) return goToStep('Source');
  goToStep('Items');
  revealSection('Product');
}

function Opening(): ReactNode {
  const { name } = useOpening();
  return (
    name && (
      <div role="status" className="news">
        <Loader size={14} flex="none" />
        <Text size="xs" truncate>
          Opening {name}…
        </Text>
        <Button size="compact-xs" variant="default" flex="none" aria-label="Cancel opening" onClick={cancelOpening}>
          Cancel
        </Button>
      </div>
    )
  );
}

export function Banners(): ReactNode {
  const [isConnected, [draft]] = [useIsConnected(), useDrafts()];
  return (
    <section className="banners" aria-label="Notices">
      {!isConnected && <LostEngine />}
      <Opening />
      <RecognisedBanner onChange={reviewProduct} />
      {draft && (
        <div>
          <Text size="xs" truncate>
            <b>Unsaved work</b> on {fileNameOf(draft.catalog?.uri ?? draft.file ?? draft.recipe?.id ?? '')}, from{' '}
            {new Date(draft.time).toLocaleString()}.
          </Text>
          <Button size="compact-xs" onClick={() => attempt(() => recover(draft))}>
            Recover
          </Button>
          <Button size="compact-xs" variant="default" onClick={() => attempt(() => discard(draft))}>
            Discard
          </Button>
        </div>
      )}
    </section>
  );
}
