import { useMemo, type ReactNode } from 'react';
import { metres } from '../../../shared/format.ts';
import { useFits } from '../../state/fits.ts';
import { useFilter } from '../../state/rows.ts';
import { Histogram } from '../../ui/Histogram.tsx';

export function ErrorSpread(): ReactNode {
  const [revision, range] = [useFits((state) => state.revision), useFilter(({ errors }) => errors)];
  const values = useMemo(() => (revision > 0 ? [...useFits.getState().errors.values()] : []), [revision]);
  return (
    <Histogram
      label="Error of all Items"
      {...{ values, range }}
      format={metres}
      onChange={(errors) => useFilter.setState({ errors })}
    />
  );
}
