import type { ReactNode } from 'react';
import type { Problem } from '../../shared/problem.ts';
import { ExportDialog } from '../features/export/ExportDialog.tsx';
import { ItemsPane } from '../features/items/ItemsPane.tsx';
import { goToItem } from '../state/go-to-item.ts';
import { useProblems } from '../state/problems.ts';
import { useRecipe } from '../state/recipe.ts';
import { useScan } from '../state/scan.ts';
import { ProblemsStrip } from '../ui/ProblemsStrip.tsx';
import { Inspector } from './Inspector.tsx';
import { MapPane } from './MapPane.tsx';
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
      <MapPane />
      <Inspector key={`inspector ${opening}`} />
      <Problems />
      <ExportDialog />
    </>
  );
}
