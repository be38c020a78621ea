import { count, grouped } from '../format.ts';
import { DATA_KINDS, type DataKind } from '../recipe/item-schema.ts';
import type { BuildSummary, Changes, LeftOut, RemovedItems } from './messages.ts';

const IDS_SHOWN = 5;

const idsOf = ({ count: all, ids }: RemovedItems): string =>
  `(${[...ids.slice(0, IDS_SHOWN), ...(all > IDS_SHOWN ? ['…'] : [])].join(', ')})`;

export function describeBuild(summary: BuildSummary): string {
  const { items, written, cached, removed, removedItems: gone, uploaded = 0, lastCopies = 0, errors } = summary;
  const otherFiles = removed - (gone?.files ?? 0);
  const details = [
    `${grouped(written)} written`,
    cached > 0 && `${grouped(cached)} needed no reading`,
    gone && `${count(gone.count, 'Item')} removed ${idsOf(gone)}`,
    otherFiles > 0 && `${count(otherFiles, 'old file')} removed`,
    uploaded > 0 && `${count(uploaded, 'file')} uploaded`,
    lastCopies > 0 && `${count(lastCopies, 'last copy', 'last copies')} kept`,
    errors > 0 && count(errors, 'error'),
  ];
  return `${count(items, 'Item')}: ${details.filter(Boolean).join(', ')}.`;
}

export function describeChanges(
  { added, changed, removed }: Changes,
  { removedItems: gone, uploaded }: Partial<BuildSummary> = {},
): string {
  const sentences = [
    `${count(added.count, 'file')} would be added, ${grouped(changed.count)} changed and ${grouped(removed.count)} removed.`,
    gone && `${count(gone.count, 'Item')} would be removed ${idsOf(gone)}.`,
    uploaded && `${count(uploaded, 'file')} would be uploaded.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

const OF_KIND: Record<DataKind, string> = {
  cubes: 'that are Zarr stores',
  vectors: 'that may hold vectors',
  points: 'that are point clouds',
  photos: 'that may be photos with a GPS position',
  tracks: 'that are KML, KMZ or GPX',
  tables: 'that may be tables with coordinates',
  unnamed: 'whose names tell no format',
};

const byRecipe = (kind: DataKind | 'archives'): string =>
  kind === 'archives' ? 'set archives: true on the source, or add --archives' : `add ${kind} to item.include`;

/** What a source with no Item holds that `item.include` would let in. None where a pattern turned data away. */
export function describeKindsLeftOut(reasons: Iterable<LeftOut['reason']>): { held: string; kinds: DataKind[] } {
  const found = new Set(reasons);
  const kinds = DATA_KINDS.filter((kind) => found.has(kind) && !found.has('unmatched'));
  return { held: `files ${kinds.map((kind) => OF_KIND[kind]).join(', and files ')}`, kinds };
}

/** A line for each reason, with the count of each kind of file. `switchOn` says how a kind is included. */
export function describeLeftOut(leftOut: LeftOut[] = [], switchOn = byRecipe): string[] {
  const ways = {
    unmatched: 'that fit no Item. To include them, add their names to item.pattern.',
    ...Object.fromEntries(DATA_KINDS.map((kind) => [kind, `${OF_KIND[kind]}. To include them, ${switchOn(kind)}.`])),
    archives: `that are archives. To read what they hold, ${switchOn('archives')}.`,
    kind: 'of kinds that are not read. To attach them to Items, give each a rule in item.assets.',
  };
  return Object.entries(ways).flatMap(([reason, way]) => {
    const kinds = leftOut.filter((each) => each.reason === reason).sort((a, b) => b.count - a.count);
    const total = kinds.reduce((sum, each) => sum + each.count, 0);
    const listed = kinds
      .map((each) => `${grouped(each.count)} ${each.kind ? `.${each.kind}` : 'with no extension'}`)
      .join(', ');
    return total > 0 ? [`Left out ${count(total, 'file')} (${listed}; such as ${kinds[0].example}) ${way}`] : [];
  });
}
