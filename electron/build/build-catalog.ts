import type * as z from 'zod';
import type { BuildSummary, Progress } from '../../shared/api/messages.ts';
import { InputError, type Problem, type ProblemCode } from '../../shared/problem.ts';
import { publishingSchema, type Publishing } from '../../shared/recipe/export-schema.ts';
import { recipeSchema, type Recipe } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { checkPlainly } from '../../shared/values/plain-issue.ts';
import { openRecipeOrSource, withAbsolutePaths } from '../recipe/files.ts';
import { absoluteUri, withTokenApart } from '../storage/locations.ts';
import { Threads } from '../workers/threads.ts';
import { build as run } from './build.ts';

/** The keys of a recipe's `export` can be given too, and take precedence. */
export interface BuildOptions extends Publishing {
  /** The folder or bucket to write to. Default: the recipe's `export.uri`. */
  output?: string | Store;
  /** Values for the recipe's `${{ args.name }}`. */
  args?: Record<string, string>;
  threads?: number;
  /** Removes Items whose files are gone, even where a build would keep them to be safe. */
  prune?: boolean;
  /** Counts what would change, and writes no catalog. */
  dryRun?: boolean;
  /** Runs the recipe's own task modules. */
  allowModules?: boolean;
  signal?: AbortSignal;
  onProblem?(problem: Problem): void;
  onProgress?(progress: Progress): void;
}

function checked<T>(schema: z.ZodType<T>, value: unknown, code: ProblemCode): T {
  const { data, issues: [issue] = [] } = checkPlainly(schema, value);
  if (issue)
    throw new InputError(`${issue.path.join('.')}: ${issue.message}`, 'Correct it.', {
      code,
      setting: issue.path.join('.').replace(/^collections\.\d+\./, ''),
    });
  return data!;
}

/**
 * Builds the catalog of a recipe, a recipe's file, a folder or a bucket. It throws when it cannot run. Files that fail
 * are told to `onProblem` and counted in the summary's `errors`.
 *
 * @example
 * import { build } from 'stacsmith';
 *
 * const { items, errors } = await build('data', { output: 'out', onProblem: console.warn });
 * console.log(items, errors); // 2 0
 */
export async function build(source: string | Recipe, options: BuildOptions = {}): Promise<BuildSummary> {
  const {
    output,
    args,
    threads,
    prune,
    dryRun,
    allowModules,
    signal,
    onProblem = (): void => undefined,
    onProgress,
  } = options;
  const { recipe, notes } =
    typeof source === 'string'
      ? openRecipeOrSource(source, args)
      : {
          recipe: withAbsolutePaths(checked(recipeSchema, source, 'invalid-recipe'), process.cwd()),
          notes: [],
        };
  notes.forEach(onProblem);
  const place = typeof output === 'string' ? { uri: output } : (output ?? recipe.export);
  if (!place?.uri)
    throw new InputError(
      'there is nowhere to write the catalog',
      'Give output, or export.uri in the recipe.',
      'no-destination',
    );
  const given = JSON.parse(JSON.stringify(checked(publishingSchema, options, 'invalid-option'))) as Publishing;
  const destination = withTokenApart({ ...place, uri: absoluteUri(place.uri, process.cwd()) });
  if (threads !== undefined && !(threads >= 1))
    throw new InputError(`threads is ${threads}`, 'Give 1 or more, or leave it out.', 'invalid-option');
  const executor = new Threads(threads);
  const setting = {
    destination,
    executor,
    prunes: prune,
    isDryRun: dryRun,
    consent: allowModules || undefined,
    signal,
    onProblem,
    onProgress,
  };
  return run({ ...recipe, export: { ...recipe.export, ...given } }, setting).finally(() => executor.close());
}
