import { useMemo, type ReactNode } from 'react';
import { asProblem } from '../../shared/validate/rules.ts';
import { ItemsPane } from '../features/items/ItemsPane.tsx';
import { findingsOf, useCatalog } from '../state/catalog.ts';
import { goToItem } from '../state/go-to-item.ts';
import { useRows } from '../state/rows.ts';
import { useSelection } from '../state/selection.ts';
import { ProblemsStrip } from '../ui/ProblemsStrip.tsx';
import { DocumentInspector } from './DocumentInspector.tsx';
import { MapPane } from './MapPane.tsx';

/** A catalog that already exists, edited where it is. */
export function CatalogWorkspace(): ReactNode {
  const { uri, documents, problems: reported } = useCatalog();
  const [selected, rows] = [Number(useSelection(({ id }) => id)), useRows((state) => state.listed)];
  const [listed, items] = useMemo(
    () =>
      [rows, rows.filter(({ kind }) => kind === 'Item')].map((some) =>
        some.map(({ id }) => Number(id)).filter((i) => documents[i]),
      ),
    [rows, documents],
  );
  const problems = useMemo(() => {
    const live = documents.flatMap((document) =>
      findingsOf(document).map((finding) => asProblem(String(document.id), finding)),
    );
    return [
      ...new Map([...live, ...(reported ?? [])].map((problem) => [problem.file + problem.cause, problem])).values(),
    ];
  }, [documents, reported]);
  return (
    <>
      <ItemsPane />
      <MapPane />
      <DocumentInspector key={uri} selected={selected} listed={listed} items={items} />
      <ProblemsStrip
        problems={problems}
        onPick={({ file }) =>
          documents.some(({ id }) => id === file) && goToItem(String(documents.findIndex(({ id }) => id === file)))
        }
      />
    </>
  );
}
