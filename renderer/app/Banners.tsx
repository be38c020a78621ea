import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useIsConnected } from '../engine/client.ts';
import { discard, recover, useDrafts } from '../state/drafts.ts';
import { attempt } from '../state/notice.ts';

export function Banners(): ReactNode {
  const [isConnected, [draft]] = [useIsConnected(), useDrafts()];
  return (
    <section className="banners" aria-label="Notices">
      {!isConnected && (
        <div role="alert">
          <Text size="xs">
            <b>The engine does not answer.</b> Trying again. If it has stopped, start Stacsmith anew: your work will be
            offered there.
          </Text>
        </div>
      )}
      {draft && (
        <div>
          <Text size="xs" truncate>
            <b>Unsaved work</b> on {draft.catalog?.uri ?? draft.file ?? draft.recipe?.id}, from{' '}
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
