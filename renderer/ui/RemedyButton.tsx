import { Button } from '@mantine/core';
import type { ReactNode } from 'react';

/** A button that mends problems by itself, where a `Cure` only leads to a setting. */
export interface Remedy {
  label: string;
  apply(): void;
}

export function RemedyButton({ remedy, mr }: { remedy?: Remedy; mr?: number }): ReactNode {
  return (
    remedy && (
      <Button variant="light" size="compact-xs" flex="none" mr={mr} onClick={remedy.apply}>
        {remedy.label}
      </Button>
    )
  );
}
