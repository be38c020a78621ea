import { failure, InputError, messageOf, warning } from '../../shared/problem.ts';
import { isObject, linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { schemaOf } from '../../shared/stac/extensions.ts';
import { link } from '../../shared/stac/layout.ts';
import type { Payload } from '../../shared/tasks/payload.ts';
import { checkPlainly } from '../../shared/values/plain-issue.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { explained } from '../storage/local/file-errors.ts';
import { downloadAssets } from './download.ts';
import type { Task, TaskContext } from './task.ts';
import { uploadAssets, uploadItem } from './upload.ts';
import { fileFor, type Workbench } from './workbench.ts';

/** What the built-in tasks have beyond the public context. */
export interface EngineContext<Options> extends TaskContext<Options> {
  bench: Workbench;
}

const ITEMS_AT_ONCE = 4;

function faultOf({ name }: Task, thrown: unknown): InputError {
  const error = explained(thrown);
  return error instanceof InputError
    ? error
    : new InputError(`the task ${name} failed: ${messageOf(error)}`, 'Correct the task, or its input.', 'task-failed');
}

function derive(item: StacDocument): StacDocument {
  const [copy, selves] = [structuredClone(item), linksOf(item).filter(({ rel }) => rel === 'self')];
  return selves.length === 1
    ? { ...copy, links: [...copy.links!, link('derived_from', selves[0].href, 'Source STAC Item')] }
    : copy;
}

function withProcessingFields(item: StacDocument, { name, version }: Task): StacDocument {
  const { stac_extensions: extensions = [] } = item;
  return {
    ...item,
    stac_extensions: extensions.some((schema) => schema.includes('/processing/'))
      ? extensions
      : [...extensions, schemaOf('processing', '1.1.0')],
    properties: { ...item.properties, 'processing:software': { [name]: version } },
  };
}

export function optionsFor(task: Task, given: Record<string, unknown> = {}): unknown {
  const { data, issues } = checkPlainly(task.options, given);
  if (issues)
    throw new InputError(
      `the options of ${task.name} are not valid: ${issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ')}`,
      'Correct them.',
      'invalid-task',
    );
  return data;
}

export async function runTask(
  task: Task,
  payload: Payload,
  own: Record<string, unknown> | undefined,
  bench: Workbench,
  validates = true,
): Promise<StacDocument[]> {
  const items = payload.features ?? [];
  const options = optionsFor(task, { ...bench.process.workflow_options, ...own });
  const known = (task.options as { shape?: object }).shape ?? {};
  for (const key of Object.keys(own ?? {}))
    if (!(key in known) && isObject(options) && !(key in options))
      bench.onProblem(
        warning(task.name, {
          code: 'task-warning',
          cause: `it has no option “${key}”`,
          fix: `Its options are: ${Object.keys(known).join(', ') || 'none'}.`,
        }),
      );
  const context: EngineContext<unknown> = {
    items,
    options,
    payload,
    bench,
    derive,
    workdir: bench.workdir,
    warn: ({ id }, cause, fix) => bench.onProblem(warning(String(id), { code: 'task-warning', cause, fix })),
    async each(change) {
      const attempt = async (item: StacDocument): Promise<StacDocument | StacDocument[]> => {
        try {
          return await change(structuredClone(item));
        } catch (error) {
          bench.onProblem(failure(String(item.id), faultOf(task, error)));
          return item;
        }
      };
      const changed: StacDocument[] = [];
      for await (const result of mapInOrder(items, ITEMS_AT_ONCE, attempt)) changed.push(...[result].flat());
      return changed;
    },
    fileFor: (item, name) => fileFor(bench, item, name),
    download: (item, config) => downloadAssets(bench, item, config),
    upload: (item, keys) => uploadAssets(bench, item, keys),
    uploadItem: (item) => uploadItem(bench, item),
    stamp: (item) => withProcessingFields(item, task),
  };
  try {
    if (validates && (await task.validate?.(context)) === false)
      throw new InputError(`the task ${task.name} refuses this input`, 'See what it asks for.', 'task-failed');
    const made: unknown = await task.process(context);
    if (!Array.isArray(made) || !made.every(isObject)) throw new Error('it did not return a list of Items');
    return made.map((item: StacDocument) =>
      Array.isArray(item.stac_extensions) ? { ...item, stac_extensions: item.stac_extensions.toSorted() } : item,
    );
  } catch (error) {
    throw faultOf(task, error);
  }
}
