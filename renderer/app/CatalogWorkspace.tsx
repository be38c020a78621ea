import { useMemo, type ReactNode } from 'react';
import { PublishDialog } from '../features/export/PublishDialog.tsx';
import { ItemsPane } from '../features/items/ItemsPane.tsx';
import { FindingsLegend } from '../features/map/FindingsLegend.tsx';
import { MapView } from '../features/map/MapView.tsx';
import { useCatalog } from '../state/catalog.ts';
import { isAudited, type CatalogProblem } from '../state/checks.ts';
import { goToItem } from '../state/go-to-item.ts';
import { useRows } from '../state/rows.ts';
import { useSelection } from '../state/selection.ts';
import { ProblemsStrip } from '../ui/ProblemsStrip.tsx';
import { DocumentInspector } from './DocumentInspector.tsx';
import { remedyFor } from './remedies.ts';

function goToItsDocument({ position }: CatalogProblem): void {
  if (position !== undefined) goToItem(String(position));
}

const UNAUDITED = 'No problems in the documents. Choose Audit to compare them with their files.';

/** A catalog that already exists, edited where it is. */
export function CatalogWorkspace(): ReactNode {
  const uri = useCatalog((state) => state.uri);
  const documents = useCatalog((state) => state.documents);
  const problems = useCatalog(({ found }) => found.all);
  const checks = useCatalog((state) => state.checks);
  const partlyClear = useMemo(
    () => (problems.length > 0 || isAudited(checks, documents) ? undefined : UNAUDITED),
    [problems, checks, documents],
  );
  const [selected, rows] = [Number(useSelection(({ id }) => id)), useRows((state) => state.listed)];
  const [listed, items] = useMemo(
    () =>
      [rows, rows.filter(({ kind }) => kind === 'Item')].map((some) =>
        some.map(({ id }) => Number(id)).filter((i) => documents[i]),
      ),
    [rows, documents],
  );
  return (
    <>
      <ItemsPane />
      <MapView>
        <FindingsLegend />
      </MapView>
      <DocumentInspector key={uri} selected={selected} listed={listed} items={items} />
      <ProblemsStrip problems={problems} partlyClear={partlyClear} onPick={goToItsDocument} remedyFor={remedyFor} />
      <PublishDialog />
    </>
  );
}
