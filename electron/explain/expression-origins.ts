import type { Origin } from '../../shared/explain/explanation.ts';
import type { DraftFile } from '../../shared/items/item-draft.ts';
import { watched } from '../expressions/watched.ts';
import { ComputedValues } from '../items/computed.ts';
import type { Subject } from '../items/describe.ts';
import type { JobFile } from '../sources/common/job.ts';
import type { Watcher } from '../sources/common/job-scope.ts';

type Path = (string | number)[];

/** More paths than this in one sidecar are given as the branch that holds them all. */
const PATHS_NAMED = 4;

function pathText(path: Path): string {
  const steps = path.filter((step) => step !== '#text');
  const text = steps.map((step, at) => (typeof step === 'number' ? `[${step}]` : at > 0 ? `.${step}` : step)).join('');
  return text || 'its top';
}

function pathsText(paths: Path[]): string {
  const texts = [...new Set(paths.map(pathText))];
  const [first] = paths;
  const parting = first.findIndex((step, at) => paths.some((path) => path[at] !== step));
  if (texts.length === 1) return texts[0];
  const branch = first.slice(0, parting < 0 ? undefined : parting);
  if (texts.length > PATHS_NAMED) return pathText(branch);
  const ends = [...new Set(paths.map((path) => pathText(path.slice(branch.length))))];
  return branch.length > 0 && typeof first[branch.length] === 'string'
    ? `${pathText(branch)}.${ends.join(' and ')}`
    : texts.join(' and ');
}

/** Notes all that an expression reads. */
class Trail implements Watcher {
  private readonly inSidecars = new Map<string, Path[]>();
  private readonly others = new Map<string, Origin>();

  constructor(private readonly tableUri = '') {}

  note(origin: Origin): void {
    this.others.set(JSON.stringify(origin), origin);
  }

  sidecar({ file }: JobFile, tree: unknown): unknown {
    return watched(tree, (path) => {
      if (!this.inSidecars.has(file.path)) this.inSidecars.set(file.path, []);
      this.inSidecars.get(file.path)!.push(path);
    });
  }

  tag({ file }: JobFile, tag: string): void {
    this.note({ kind: 'header', file: file.path, tag });
  }

  column(column: string): void {
    this.note({ kind: 'table', file: this.tableUri, column });
  }

  origins(): Origin[] {
    const sidecars = [...this.inSidecars].map(([file, paths]): Origin => ({
      kind: 'sidecar',
      file,
      path: pathsText(paths),
    }));
    const others = [...this.others.values()];
    const parts = others.flatMap((origin) => (origin.kind === 'file-name' ? [origin] : []));
    const part = parts.flatMap((each) => each.part ?? []).join('}, {') || undefined;
    return [
      ...sidecars,
      ...others.filter(({ kind }) => kind !== 'file-name'),
      ...parts.slice(0, 1).map((first) => ({ ...first, part })),
    ];
  }
}

/**
 * Works an expression out once more, to see what it reads. Each has a scope of its own, since a scope remembers the
 * recipe's named values and would read for them only once. An expression that fails gives no value.
 */
export async function traced(
  { job, assets, recipe, sidecars }: Subject,
  seen: { properties: Record<string, unknown>; file?: DraftFile },
  evaluate: (values: ComputedValues, input: Record<string, unknown>) => Promise<unknown>,
): Promise<{ value: unknown; origins: Origin[] }> {
  const trail = new Trail(recipe.table?.uri);
  const values = new ComputedValues(job, assets, recipe, sidecars, trail);
  const { input } = values.scope;
  const watchedInput = (plain: Record<string, unknown>, file: string): Record<string, unknown> =>
    watched(plain, ([key, entry]) => {
      if (key === 'properties') trail.note({ kind: 'property', property: String(entry) });
      else if (key === 'grid') trail.note({ kind: 'header', file });
      else trail.note({ kind: 'file-name', file, part: key === 'name' ? String(entry) : undefined });
    });
  input.properties = seen.properties;
  const ofFile = seen.file && watchedInput(values.inputFor(seen.file), seen.file.path);
  values.scope.input = watchedInput(input, job.assets[0].file.path);
  const value = await evaluate(values, ofFile ?? values.scope.input).catch(() => undefined);
  return { value, origins: trail.origins() };
}
