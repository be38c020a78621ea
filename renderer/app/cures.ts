import type { Problem } from '../../shared/problem.ts';
import { useRecipe } from '../state/recipe.ts';
import type { Cure } from '../ui/ProblemsStrip.tsx';
import { revealSection } from '../ui/Section.tsx';
import { goToStep, useStep, type Step } from './steps.ts';

/** Where a problem is mended, by the words of its cause. The first that fits is taken. */
const CURES: [cause: RegExp, label: string, step: Step, section?: string][] = [
  [/task/, 'Review the tasks', 'Tasks'],
  [/modification time|not a date|is ambiguous: \d/, 'Point at the date', 'Items', 'From file names'],
  [/its name|take the id/, 'Change the grouping', 'Items', 'From file names'],
  [/is incomplete/, 'Choose the required assets', 'Assets', 'Required'],
  [/so the footprint is that of/, 'Choose the footprint’s asset', 'Assets'],
  [/table|row \d|none of its files has/, 'Review lookups and the table', 'Items', 'Lookups and tables'],
  [/not set$|, line \d+: /, 'Review the values', 'Items', 'From sidecars and tags'],
  [/properties\.(gsd|platform|instruments|constellation|mission)/, 'Correct the property', 'Items', 'Instrument'],
  [/propert|date/, 'Correct the property', 'Items', 'Other properties'],
  [/CRS|off the Earth/, 'Set the CRS', 'Footprint', 'Coordinates'],
  [/valid pixels|band|mask|nodata/, 'Choose the valid pixels', 'Footprint', 'Valid pixels'],
  [/footprint|fit|vertices/, 'Tune the fit', 'Footprint', 'Fit'],
  [/./, 'Choose the files', 'Source'],
];

export function cureFor({ file, cause }: Problem): Cure {
  if (cause.startsWith('with the edit of'))
    return { label: 'Review the edit', go: () => useStep.setState({ tab: 'item' }) };
  const isOfCollection =
    useRecipe.getState().recipe!.collections.some(({ id }) => id === file) && !cause.includes('its Item');
  if (isOfCollection) return { label: 'Describe the Collection', go: () => goToStep('Metadata') };
  const [, label, step, section] = CURES.find(([words]) => words.test(cause))!;
  return { label, go: () => (goToStep(step), revealSection(section)) };
}
