import { createHash } from 'node:crypto';
import os from 'node:os';
import { warning, type OnProblem } from '../../../shared/problem.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { columnsIn } from '../../../shared/recipe/table-columns.ts';
import { DATE_FIELD } from '../../../shared/values/values.ts';
import { withoutExtension } from '../../formats/names.ts';
import { DiskList } from '../../spill/disk-list.ts';
import { DiskTable } from '../../spill/disk-table.ts';
import { nameOf } from '../../storage/common/storage.ts';
import { filesOf, sourcePathOf, type Job } from '../common/job.ts';
import type { RowFinder } from '../table/table.ts';
import { withFootprintAssets } from './footprint-assets.ts';
import { acrossFolders, neighbours } from './groups.ts';
import { withOwnId } from './item-id.ts';
import type { Found } from './list-collection.ts';
import { outrankedWarner } from './outranked.ts';
import { withPhotosGathered } from './photo-folders.ts';
import { SharedFiles } from './shared-files.ts';
import type { GroupSetting } from './sort-files.ts';
import { tableIdReader } from './table-ids.ts';

/** Gives ids that differ even on a disk that ignores case: a clash gains a hash of the path. */
class Ids {
  private readonly taken = new DiskTable(os.tmpdir());
  private readonly holders = new DiskList<[key: string, uri: string][]>();

  constructor(private readonly onProblem: OnProblem) {}

  for({ id: wanted, assets }: Job): string {
    const rival = this.taken.get(wanted.toLowerCase());
    let id = wanted;
    if (rival !== undefined) {
      for (let attempt = 0; this.taken.get(id.toLowerCase()) !== undefined; attempt++)
        id = `${wanted}-${createHash('sha1').update(`${attempt}${assets[0].file.path}`).digest('hex').slice(0, 8)}`;
      const others = new Map(this.holders.at(rival));
      const { key, uri } = assets.find((asset) => others.has(asset.key)) ?? assets[0];
      this.onProblem(
        warning(uri, {
          code: 'duplicate-id',
          setting: 'item.pattern',
          item: id,
          cause: `it would take the id “${wanted}”, as ${others.get(key) ?? [...others.values()][0]} does, so it is an Item of its own, with a hash after that id`,
          fix: 'Rename or filter out one of them, or let the pattern’s id tell them apart.',
        }),
      );
    }
    this.taken.set(id.toLowerCase(), this.holders.add(assets.map(({ key, uri }) => [key, uri])));
    return id;
  }

  close(): void {
    this.taken.close();
    this.holders.close();
  }
}

const namesOfFiles = (paths: string[]): string[] => [
  ...paths,
  ...paths.map(nameOf),
  ...paths.map((path) => withoutExtension(nameOf(path))),
];

/** An Item does without a cell that is wrong, unless that is its date: any other date would be a guess. */
function withRow(job: Job, rowFor: RowFinder, onProblem: OnProblem, usualId = job.id, tableIds: string[] = []): Job {
  const [{ uri }] = job.assets;
  const paths = job.assets.map(({ store = job.store, file }) => sourcePathOf(store, file.path));
  // A member is known as it is once unpacked. A row for its archive holds where it has none of its own.
  const packed = job.assets.flatMap(({ file }) => (file.archive ? [file.path, file.archive.path] : []));
  let { fault } = job;
  let cells: Job['row'];
  const row = rowFor(
    [
      ...tableIds,
      job.id,
      ...namesOfFiles(paths),
      ...(job.names ? [usualId] : []),
      ...namesOfFiles(job.dropped ?? []),
      ...namesOfFiles(packed),
    ],
    (property, advice) => {
      if (DATE_FIELD.test(property) && !fault) fault = advice;
      else onProblem({ severity: 'error', file: uri, item: job.id, ...advice });
    },
    (all) => (cells = all),
  );
  if (row) return { ...job, fault, cells: row, row: cells };
  onProblem(
    warning(uri, {
      code: 'no-table-row',
      setting: 'item.table',
      item: job.id,
      cause: 'the table has no row for it',
      fix: 'Add one with its id or file name, or check the table’s key.',
    }),
  );
  return job;
}

/** An Item with no raster needs a geometry from elsewhere. The Item's first file then stands in for a raster. */
function asItem(group: Job, { geometry }: ItemRecipe, { onLeftOut }: GroupSetting): Job | undefined {
  const [first, ...companions] = group.companions ?? [];
  if (group.assets.length > 0) return group;
  if (first && geometry) return { ...group, assets: [{ ...first, isPlain: true }], companions };
  for (const { file } of group.names ? filesOf(group) : []) onLeftOut?.(file.path, 'unmatched');
  return undefined;
}

/** Gathers files into Items. With a pattern, no Item is known before the listing ends, or has given `most` groups. */
export async function* jobsOf(
  found: AsyncIterable<Found> | Found[],
  recipe: ItemRecipe,
  setting: GroupSetting,
  most?: number,
): AsyncGenerator<Job> {
  const [{ onProblem }, { table, geometry = '', id: template = '' }] = [setting, recipe];
  const tables = table && (await import('../table/table.ts'));
  const rowFor =
    table && (setting.onRowSought ?? (await tables!.readTable(table, recipe.date_format, columnsIn(geometry))));
  const [ids, shared] = [new Ids(onProblem), recipe.group && new SharedFiles(recipe.group)];
  const warnOfOutranked = outrankedWarner(recipe, onProblem);
  const tableIdsOf = tableIdReader(recipe);
  const passing = neighbours(found, recipe, setting);
  const near = recipe.include?.includes('photos') ? withPhotosGathered(passing, recipe) : passing;
  const splitBy = recipe.split === 'photo' ? undefined : recipe.split;
  try {
    for await (const group of recipe.pattern ? acrossFolders(shared?.takenFrom(near) ?? near, most) : near) {
      let job = asItem(shared?.addedTo(group) ?? group, recipe, setting);
      if (!job) continue;
      // A row is found by the Item's id, unless the id comes from the row.
      const isRowFirst = template.includes('$column');
      if (rowFor && isRowFirst) job = withRow(job, rowFor, onProblem);
      if (template) job = await withOwnId(job, recipe);
      const [unsplitId, tableIds] = [job.id, tableIdsOf && (await tableIdsOf(job))];
      for (job of splitBy ? await (await import('./parts.ts')).splitJob(job, splitBy) : [job]) {
        const partName = job.id.slice(unsplitId.length);
        job = { ...job, id: ids.for(job) };
        if (rowFor && !isRowFirst)
          job = withRow(
            job,
            rowFor,
            onProblem,
            group.id,
            tableIds?.flatMap((id) => [id + partName, id]),
          );
        warnOfOutranked(job);
        yield withFootprintAssets(job, recipe);
      }
    }
  } finally {
    ids.close();
    shared?.close();
  }
}
