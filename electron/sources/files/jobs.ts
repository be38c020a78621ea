import { createHash } from 'node:crypto';
import os from 'node:os';
import { warning, type Problem } from '../../../shared/problem.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { DATE_FIELD } from '../../../shared/values/values.ts';
import { withoutExtension } from '../../formats/names.ts';
import { DiskList } from '../../spill/disk-list.ts';
import { DiskTable } from '../../spill/disk-table.ts';
import { nameOf } from '../../storage/common/storage.ts';
import type { Job } from '../common/job.ts';
import type { RowFinder } from '../table/table.ts';
import { acrossFolders, neighbours } from './groups.ts';
import type { Found } from './list-collection.ts';

type Report = (problem: Problem) => void;

/** Gives ids that differ even on a disk that ignores case: a clash gains a hash of the path. */
class Ids {
  private readonly taken = new DiskTable(os.tmpdir());
  private readonly holders = new DiskList<[key: string, uri: string][]>();

  constructor(private readonly onProblem: Report) {}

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

/** An Item does without a cell that is wrong, unless that is its date: any other date would be a guess. */
function withRow(job: Job, rowFor: RowFinder, onProblem: Report): Job {
  const [paths, [{ uri }]] = [job.assets.map(({ file }) => file.path), job.assets];
  let { fault } = job;
  const names = [job.id, ...paths, ...paths.map(nameOf), ...paths.map((path) => withoutExtension(nameOf(path)))];
  const row = rowFor(names, (property, advice) => {
    if (DATE_FIELD.test(property) && !fault) fault = advice;
    else onProblem({ severity: 'error', file: uri, ...advice });
  });
  if (row) return { ...job, fault, fields: { ...job.fields, ...row } };
  onProblem(
    warning(uri, {
      cause: 'the table has no row for it',
      fix: 'Add one with its id or file name, or check the table’s key.',
    }),
  );
  return job;
}

/** Gathers files into Items. With a pattern, none is known before the listing ends, or has given `most` groups. */
export async function* jobsOf(
  found: AsyncIterable<Found> | Found[],
  recipe: ItemRecipe,
  onProblem: Report,
  most?: number,
): AsyncGenerator<Job> {
  const rowFor =
    recipe.table && (await (await import('../table/table.ts')).readTable(recipe.table, recipe.date_format));
  const [groups, ids] = [neighbours(found, recipe, onProblem), new Ids(onProblem)];
  try {
    for await (const group of recipe.pattern ? acrossFolders(groups, most) : groups) {
      if (group.assets.length === 0) continue;
      const job = { ...group, id: ids.for(group) };
      yield rowFor ? withRow(job, rowFor, onProblem) : job;
    }
  } finally {
    ids.close();
  }
}
