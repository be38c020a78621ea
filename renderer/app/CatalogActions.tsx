import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCatalog } from '../state/catalog.ts';
import { perform } from './commands.ts';

/** The header's buttons for an opened catalog. */
export function CatalogActions(): ReactNode {
  const work = useCatalog((state) => state.work);
  return (
    <>
      {work?.label === 'Auditing' ? (
        <Button variant="default" className="figure" onClick={() => work.cancel.abort()}>
          Stop the audit ({Math.floor(100 * work.share)}%)
        </Button>
      ) : (
        <Button
          variant="default"
          title="Compare what the Items say with their files"
          disabled={Boolean(work)}
          onClick={() => perform('audit')}
        >
          Audit
        </Button>
      )}
      <Button variant="default" onClick={() => perform('publish')}>
        Publish…
      </Button>
    </>
  );
}
