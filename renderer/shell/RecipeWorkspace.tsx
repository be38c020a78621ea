import type { ReactNode } from 'react';
import type { Problem } from '../../shared/problem.ts';
import { ExportDialog } from '../export/ExportDialog.tsx';
import { goToItem } from '../items/go-to-item.ts';
import { ItemsPane } from '../items/ItemsPane.tsx';
import { useScan } from '../items/scan.ts';
import { MapView } from '../map/MapView.tsx';
import { ProblemsStrip } from '../problems/ProblemsStrip.tsx';
import { useProblems } from '../problems/use-problems.ts';
import { useRecipe } from '../recipe/store.ts';
import { Inspector } from './Inspector.tsx';
import { goToStep, type Step } from './steps.ts';

/** The step at which a problem is mended, by the words of its cause. */
const CAUSES: [RegExp, Step][] = [
  [/task/, 'Tasks'],
  [/date|propert|its name|table|is not set/, 'Items'],
  [/CRS|footprint|pixels|band|fit|vertices|mask/, 'Footprint'],
];

function goToCause({ file, cause }: Problem): void {
  const found = useScan
    .getState()
    .scenes.find(({ id, assets }) => id === file || assets.some(({ href }) => href === file));
  if (found) goToItem(found.id);
  const isOfCollection = !found && useRecipe.getState().recipe!.collections.some(({ id }) => id === file);
  goToStep(isOfCollection ? 'Metadata' : (CAUSES.find(([words]) => words.test(cause))?.[1] ?? 'Source'));
}

function Problems(): ReactNode {
  return <ProblemsStrip problems={useProblems()} onPick={goToCause} />;
}

export function RecipeWorkspace(): ReactNode {
  const opening = useRecipe((state) => state.opening);
  return (
    <>
      <ItemsPane key={`items ${opening}`} />
      <MapView />
      <Inspector key={`inspector ${opening}`} />
      <Problems />
      <ExportDialog />
    </>
  );
}
