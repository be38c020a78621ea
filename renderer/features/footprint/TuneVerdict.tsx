import { Anchor, Text } from '@mantine/core';
import { useMemo, useState, type ReactNode } from 'react';
import { isWithin, type Budget, type Tuning } from '../../../shared/footprint/tune.ts';
import { count, metres } from '../../../shared/format.ts';
import { hasOwnFootprint } from '../../../shared/items/edits.ts';
import { useFits } from '../../state/fits.ts';
import { goToItem } from '../../state/go-to-item.ts';
import { useCollection } from '../../state/recipe.ts';
import { useNameOf } from '../../state/rows.ts';
import { useScan } from '../../state/scan.ts';

type Worst = Pick<Tuning['worst'], 'id' | 'vertices' | 'errorMetres'>;

/** How the footprints on screen stand to a budget. */
function standingIn(budget: Budget): { worst?: Worst; over: number; unmade: number } {
  const { fitted, errors } = useFits.getState();
  const key = 'vertices' in budget ? 'vertices' : 'errorMetres';
  let worst: Worst | undefined;
  let over = 0;
  for (const [id, errorMetres] of errors) {
    const figures = { id, errorMetres, vertices: fitted.get(id)?.footprint?.vertices ?? 0 };
    if (!isWithin(budget, figures)) over++;
    if (!worst || figures[key] > worst[key]) worst = figures;
  }
  return { worst, over, unmade: fitted.size - errors.size };
}

function Sentence({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="xs" component="output" style={{ overflowWrap: 'anywhere' }}>
      {children}
    </Text>
  );
}

function ItemLink({ id }: { id: string }): ReactNode {
  return (
    <Anchor component="button" inherit ta="left" onClick={() => goToItem(id)}>
      {useNameOf(id)}
    </Anchor>
  );
}

const figuresOf = ({ vertices, errorMetres }: Worst): string =>
  `${count(vertices, 'vertex', 'vertices')} and an error of ${metres(errorMetres)}`;

/** Of a search that found no settings. */
export function UnmetVerdict({ worst }: { worst: Worst }): ReactNode {
  return (
    <Sentence>
      No setting meets the budget, so nothing is changed. At best, <ItemLink id={worst.id} /> has {figuresOf(worst)}.
    </Sentence>
  );
}

/** Read from the same fits as the list, and not from the search, which passes over an Item with its own fit. */
export function TuneVerdict({ budget }: { budget: Budget }): ReactNode {
  const revision = useFits((state) => state.revision);
  const isSettled = useFits((state) => state.isSettled);
  const isSample = useScan((state) => state.isSample);
  const collection = useCollection();
  const present = useMemo(
    () => (isSettled && revision > 0 ? standingIn(budget) : undefined),
    [isSettled, revision, budget],
  );
  // It stays up while the thread does other work, such as describing an Item that has just been selected.
  const [standing, setStanding] = useState(present);
  if (present && present !== standing) setStanding(present);
  if (!standing) return <Sentence>Measuring every footprint…</Sentence>;
  const { worst, over, unmade } = standing;
  if (!worst) return <Sentence>No Item can be made, so none is measured.</Sentence>;
  const scope = isSample ? ' of the sample' : '';
  return (
    <Sentence>
      {over > 0
        ? `${count(over, 'Item')}${scope} ${over === 1 ? 'is' : 'are'} over the budget.`
        : `Every ${unmade > 0 ? 'measured ' : ''}Item${scope} is within the budget.`}{' '}
      The worst is <ItemLink id={worst.id} />, with {figuresOf(worst)}.
      {over > 0 &&
        hasOwnFootprint(collection, worst.id) &&
        ' It has its own fit or geometry, which tuning leaves alone.'}
      {unmade > 0 && ` ${count(unmade, 'Item')} cannot be made, and ${unmade === 1 ? 'is' : 'are'} not measured.`}
    </Sentence>
  );
}
