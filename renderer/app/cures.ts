import type { Problem } from '../../shared/problem.ts';
import { sectionOfProperty } from '../features/metadata/CommonFields.tsx';
import type { Cure } from '../ui/ProblemsStrip.tsx';
import { revealSection } from '../ui/Section.tsx';
import { cureNameOf, type CureName } from './cure-names.ts';
import { goToStep, useStep, type Step } from './steps.ts';

/** The label of each cure's button, and where the button leads. An edit is reviewed on its Item's card. */
const PLACES: Record<Exclude<CureName, 'edit'>, [label: string, step: Step, section?: string]> = {
  files: ['Choose the files', 'Source'],
  product: ['Choose the product', 'Items', 'Product'],
  date: ['Point at the date', 'Items', 'From file names'],
  grouping: ['Change the grouping', 'Items', 'From file names'],
  unusedEdits: ['Give it to an Item, or remove it', 'Items', 'Edits with no Item'],
  split: ['Split into Items', 'Items', 'Cubes, vectors and point clouds'],
  values: ['Review the values', 'Items', 'From sidecars and tags'],
  lookups: ['Review the lookups', 'Items', 'Lookups'],
  table: ['Review the table', 'Table'],
  property: ['Correct the property', 'Items'],
  links: ['Review the links', 'Items', 'Links and extensions'],
  assets: ['Review the assets', 'Assets'],
  requiredAssets: ['Choose the required assets', 'Assets', 'Required'],
  footprintAsset: ['Choose the footprint’s asset', 'Assets'],
  crs: ['Set the CRS', 'Footprint', 'Coordinates'],
  destinationCrs: ['Correct the Destination CRS', 'Footprint', 'Coordinates'],
  validPixels: ['Choose the valid pixels', 'Footprint', 'Valid pixels'],
  subdataset: ['Choose the subdataset', 'Footprint', 'Valid pixels'],
  shape: ['Choose how assets merge', 'Footprint', 'Shape'],
  fit: ['Tune the fit', 'Footprint', 'Fit'],
  collection: ['Describe the Collection', 'Metadata'],
  tasks: ['Review the tasks', 'Tasks'],
};

export function cureFor(problem: Problem): Cure | undefined {
  const name = cureNameOf(problem);
  if (!name) return undefined;
  if (name === 'edit') return { label: 'Review the edit', go: () => useStep.setState({ tab: 'item' }) };
  const [label, step, section] = PLACES[name];
  const [, property = ''] = problem.field?.split(/[.[]/) ?? [];
  return {
    label,
    go() {
      goToStep(step);
      revealSection(name === 'property' ? sectionOfProperty(property) : section);
    },
  };
}
