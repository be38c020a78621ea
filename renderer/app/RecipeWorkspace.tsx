import type { ReactNode } from 'react';
import type { Problem } from '../../shared/problem.ts';
import { ExportDialog } from '../features/export/ExportDialog.tsx';
import { ItemsPane } from '../features/items/ItemsPane.tsx';
import { goToItem } from '../state/go-to-item.ts';
import { usePartlyClear, useProblems } from '../state/problems.ts';
import { useRecipe } from '../state/recipe.ts';
import { useScan } from '../state/scan.ts';
import { ProblemsStrip } from '../ui/ProblemsStrip.tsx';
import { cureFor } from './cures.ts';
import { Inspector } from './Inspector.tsx';
import { MapPane } from './MapPane.tsx';

function goToItsItem({ file }: Problem): void {
  const found = useScan
    .getState()
    .drafts.find(({ id, filesWithProblems }) => id === file || filesWithProblems?.includes(file));
  if (found) goToItem(found.id);
}

function Problems(): ReactNode {
  return (
    <ProblemsStrip problems={useProblems()} partlyClear={usePartlyClear()} onPick={goToItsItem} cureFor={cureFor} />
  );
}

export function RecipeWorkspace(): ReactNode {
  const opening = useRecipe((state) => state.opening);
  return (
    <>
      <ItemsPane key={`items ${opening}`} />
      <MapPane />
      <Inspector key={`inspector ${opening}`} />
      <Problems key={`problems ${opening}`} />
      <ExportDialog />
    </>
  );
}
