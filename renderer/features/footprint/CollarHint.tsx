import { Alert, Button, Text } from '@mantine/core';
import { useMemo, type ReactNode } from 'react';
import { count } from '../../../shared/format.ts';
import { editOptions, useOption } from '../../state/recipe.ts';
import { useScan } from '../../state/scan.ts';

/** Offers the commonest collar value as nodata. It is never applied unasked, since it may be real data. */
export function CollarHint(): ReactNode {
  const drafts = useScan((state) => state.drafts);
  const override = useOption((options) => options.no_data);
  const collars = useMemo(
    () => drafts.filter(({ collar }) => collar !== undefined).map(({ collar }) => collar!),
    [drafts],
  );
  if (override !== undefined || collars.length === 0) return null;
  const tally = new Map<(typeof collars)[number], number>();
  for (const collar of collars) tally.set(collar, (tally.get(collar) ?? 0) + 1);
  const [[value, files]] = [...tally].toSorted((a, b) => b[1] - a[1]);
  return (
    <Alert color="yellow" radius={0} role="note" py="sm">
      <Text size="xs">
        {count(files, 'file declares', 'files declare')} no nodata, but {files === 1 ? 'has' : 'have'} a collar of{' '}
        {value}. A nodata value set here applies to every file.
      </Text>
      <Button mt={6} variant="default" size="compact-xs" onClick={() => editOptions({ no_data: value })}>
        Use {value} as nodata
      </Button>
    </Alert>
  );
}
