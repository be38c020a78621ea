import { count, grouped } from '../format.ts';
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

const WAYS_IN: Record<LeftOut['reason'], string> = {
  unmatched: 'that fit no Item. To include them, add their names to item.pattern.',
  cubes: 'that are Zarr stores. To include them, add cubes to item.include.',
  vectors: 'that may hold vectors. To include them, add vectors to item.include.',
  points: 'that are point clouds. To include them, add points to item.include.',
  photos: 'that may be photos with a GPS position. To include them, add photos to item.include.',
  tracks: 'that are KML, KMZ or GPX. To include them, add tracks to item.include.',
  tables: 'that may be tables with coordinates. To include them, add tables to item.include.',
  unnamed: 'whose names tell no format. To include those that hold data, add unnamed to item.include.',
  kind: 'of kinds that are not read. To attach them to Items, give each a rule in item.assets.',
};

/** A line for each reason, with the count of each kind of file. */
export function describeLeftOut(leftOut: LeftOut[] = []): string[] {
  return Object.entries(WAYS_IN).flatMap(([reason, way]) => {
    const kinds = leftOut.filter((each) => each.reason === reason).sort((a, b) => b.count - a.count);
    const total = kinds.reduce((sum, each) => sum + each.count, 0);
    const listed = kinds
      .map((each) => `${grouped(each.count)} ${each.kind ? `.${each.kind}` : 'with no extension'}`)
      .join(', ');
    return total > 0 ? [`Left out ${count(total, 'file')} (${listed}; such as ${kinds[0].example}) ${way}`] : [];
  });
}
