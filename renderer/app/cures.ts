import type { Problem, ProblemDetails } from '../../shared/problem.ts';
import { openAsset } from '../features/assets/open-asset.ts';
import { sectionOfProperty } from '../features/metadata/CommonFields.tsx';
import type { Cure } from '../ui/ProblemsStrip.tsx';
import { revealSection } from '../ui/Section.tsx';
import { cureNameOf, cureOfSetting, type CureName } from './cure-names.ts';
import { goToStep, useStep, type Step } from './steps.ts';

/** The label of each cure's button, and where the button leads. An edit is reviewed on its Item's card. */
const PLACES: Record<Exclude<CureName, 'edit'>, [label: string, step: Step, section?: string]> = {
  files: ['Choose the files', 'Source'],
  product: ['Choose the product', 'Items', 'Product'],
  date: ['Point at the date', 'Items', 'From file names'],
  grouping: ['Change the grouping', 'Items', 'From file names'],
  unusedEdits: ['Give it to an Item, or remove it', 'Items', 'Edits with no Item'],
  kinds: ['Choose the kinds of data', 'Items', 'Kinds of data'],
  split: ['Split into Items', 'Items', 'Kinds of data'],
  values: ['Review the values', 'Items', 'From sidecars and tags'],
  lookups: ['Review the lookups', 'Items', 'Lookups'],
  table: ['Review the table', 'Table'],
  extras: ['Choose what is read', 'Items', 'From the rasters'],
  property: ['Correct the property', 'Items'],
  links: ['Review the links', 'Items', 'Links and extensions'],
  assets: ['Review the assets', 'Assets'],
  requiredAssets: ['Choose the required assets', 'Assets', 'Required'],
  footprintAsset: ['Choose the footprint’s asset', 'Assets'],
  crs: ['Set the CRS', 'Footprint', 'Coordinates'],
  destinationCrs: ['Correct the Destination CRS', 'Footprint', 'Coordinates'],
  validPixels: ['Choose the valid pixels', 'Footprint', 'Valid pixels'],
  subdataset: ['Choose the subdataset', 'Footprint', 'Valid pixels'],
  encoding: ['Set the encoding', 'Footprint', 'Column names'],
  shape: ['Choose how assets merge', 'Footprint', 'Shape'],
  fit: ['Tune the fit', 'Footprint', 'Fit'],
  collection: ['Describe the Collection', 'Metadata'],
  tasks: ['Review the tasks', 'Tasks'],
};

type Place = Pick<ProblemDetails, 'setting' | 'field' | 'asset'>;

function goTo(name: keyof typeof PLACES, { field, asset }: Place): void {
  const [, step, section] = PLACES[name];
  const [, property = ''] = field?.split(/[.[]/) ?? [];
  goToStep(step);
  revealSection(name === 'property' ? sectionOfProperty(property) : section);
  if (name === 'assets' && asset) openAsset(asset);
}

export function cureFor(problem: Problem): Cure | undefined {
  const name = cureNameOf(problem);
  if (!name) return undefined;
  if (name === 'edit') return { label: 'Review the edit', go: () => useStep.setState({ tab: 'item' }) };
  return { label: PLACES[name][0], go: () => goTo(name, problem) };
}

/** What leads from the Item card to the control of a setting. An edit has none, since it is made on the card. */
export function linkToSetting(place: Place): (() => void) | undefined {
  const name = cureOfSetting(place.setting);
  return name && name !== 'edit' ? (): void => goTo(name, place) : undefined;
}
