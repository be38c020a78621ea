import { useCallback, type ReactNode } from 'react';
import { metres } from '../../../shared/format.ts';
import { useFits } from '../../state/fits.ts';
import { figureOf, useFilter, useRows, type Row } from '../../state/rows.ts';
import { Histogram } from '../../ui/Histogram.tsx';

export function ErrorSpread(): ReactNode {
  const [revision, range] = [useFits((state) => state.revision), useFilter(({ errors }) => errors)];
  const all = useRows((state) => state.all);
  const read = useCallback((row: Row) => (revision > 0 ? figureOf(row, 'error') : NaN), [revision]);
  return (
    <Histogram
      label="Error of all Items"
      of={all}
      {...{ read, range }}
      format={metres}
      onChange={(errors) => useFilter.setState({ errors })}
    />
  );
}
