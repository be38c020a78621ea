import { Text, UnstyledButton } from '@mantine/core';
import { useMemo, type ReactNode } from 'react';
import { metres, moment } from '../../../shared/format.ts';
import { editOf } from '../../../shared/items/edits.ts';
import { worstOf } from '../../state/catalog-problems.ts';
import { useCatalog } from '../../state/catalog.ts';
import { useFits } from '../../state/fits.ts';
import { goToItem } from '../../state/go-to-item.ts';
import { hasOwnFit, ownCollectionOf, useRecipe } from '../../state/recipe.ts';
import { useFilter, useRows, type Order, type Row } from '../../state/rows.ts';
import { useSelection } from '../../state/selection.ts';
import { SeverityIcon } from '../../ui/ProblemList.tsx';
import { Shortened } from '../../ui/Shortened.tsx';
import { VirtualList } from '../../ui/VirtualList.tsx';

const COLUMNS: Record<Order, [heading: string, help: string]> = {
  name: ['Name', 'Sort by id'],
  time: ['Date', 'Sort by date'],
  vertices: ['Vertices', 'Sort by vertices, most first'],
  error: ['Error', 'Sort by error, worst first'],
};

function Cells({ row: { id, name, kind, time, hasFileProblem, collection } }: { row: Row }): ReactNode {
  const [fitted, error] = [useFits((state) => state.fitted.get(id)), useFits((state) => state.errors.get(id))];
  const vertices = useFits((state) => state.fitted.get(id)?.footprint?.vertices);
  const document = useCatalog(({ documents }) => documents[Number(id)]);
  const isEdited = useCatalog(({ entries }) => document && entries?.[Number(id)].document !== document);
  const isOverridden = useRecipe((state) => hasOwnFit(state, id));
  const hasEdit = useRecipe((state) => Boolean(editOf(ownCollectionOf(state)?.item, id)));
  const ofDocument = useCatalog(({ found }) => worstOf(found.byPosition.get(Number(id))));
  const hasNamesake = useCatalog(({ found }) => found.sharedIds.has(name));
  const severity = fitted?.error
    ? 'error'
    : (ofDocument ?? (fitted?.notes[0] || hasFileProblem ? 'warning' : undefined));
  return (
    <div className="cells">
      <Text size="xs" fw={550}>
        <Shortened text={name} />
      </Text>
      <span>{severity && <SeverityIcon severity={severity} />}</span>
      <span className="dim">
        {[
          kind !== 'Item' && kind,
          hasNamesake && collection,
          moment(time),
          (isEdited || hasEdit) && 'edited',
          isOverridden && 'own fit',
        ]
          .filter(Boolean)
          .join(' · ')}
      </span>
      <span className="dim">{vertices?.toLocaleString('en')}</span>
      <span className="dim">{error !== undefined && metres(error)}</span>
    </div>
  );
}

export function ItemTable(): ReactNode {
  const [rows, order, id] = [
    useRows(({ listed }) => listed),
    useFilter((state) => state.order),
    useSelection((state) => state.id),
  ];
  const isCatalog = useRecipe((state) => state.isCatalog);
  const selected = useMemo(() => rows.findIndex((row) => row.id === id), [rows, id]);
  return (
    <>
      <div className="columns">
        {(Object.keys(COLUMNS) as Order[]).map((key) => (
          <UnstyledButton
            key={key}
            disabled={isCatalog && key === 'error'}
            title={isCatalog && key === 'name' ? 'Sort as listed' : COLUMNS[key][1]}
            aria-pressed={key === order}
            onClick={() => useFilter.setState({ order: key })}
          >
            {COLUMNS[key][0]}
          </UnstyledButton>
        ))}
      </div>
      {rows.length > 0 && (
        <VirtualList
          label="Items"
          rows={rows}
          selected={selected}
          onPick={(row) => goToItem(row.id)}
          render={(row) => <Cells row={row} />}
        />
      )}
    </>
  );
}
