import * as z from 'zod';
import type { TaskDescription, TaskPreview } from '../../shared/api/messages.ts';
import { failure, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { parsePayload, processOf, type Payload } from '../../shared/tasks/payload.ts';
import { stepsOf } from '../../shared/tasks/process.ts';
import { threaded } from '../runtime/threaded.ts';
import type { Job } from '../sources/common/job.ts';
import { bareItem, runSteps } from '../tasks/in-build.ts';
import { loadTask } from '../tasks/load.ts';
import { inWorkdir, runPayload } from '../tasks/run-payload.ts';
import type { Task } from '../tasks/task.ts';

const builtInTasks = async (): Promise<Task[]> => (await import('../tasks/built-in.ts')).BUILT_IN;

function describe({ description, options }: Task, name: string): TaskDescription {
  return {
    name,
    description,
    options: (z.toJSONSchema(options, { unrepresentable: 'any' }).properties ?? {}) as TaskDescription['options'],
  };
}

/** The task of a module, or with no module the built-in tasks. */
export const describeTasks = threaded('describeTasks', async (module?: string): Promise<TaskDescription[]> =>
  module === undefined
    ? (await builtInTasks()).map((task) => describe(task, task.name))
    : [describe(await loadTask(module), module)],
);

/** A work folder's name differs from run to run, and says nothing. */
async function preview(
  before: StacDocument,
  run: (workdir: string, problems: Problem[]) => Promise<StacDocument[]>,
): Promise<TaskPreview> {
  return inWorkdir(undefined, false, async (workdir) => {
    const problems: Problem[] = [];
    const after = await run(workdir, problems).catch(
      (error: unknown) => (problems.push(failure(String(before.id), error)), [before]),
    );
    return {
      before,
      after: JSON.parse(JSON.stringify(after).replaceAll(JSON.stringify(workdir).slice(1, -1), '…')) as StacDocument[],
      problems,
    };
  });
}

/** With no `item`, the tasks start from what is known without opening a raster. */
export const previewSteps = threaded(
  'previewSteps',
  async (job: Job, collection: CollectionRecipe, item?: StacDocument): Promise<TaskPreview> => {
    const before = item ?? (await bareItem(job, collection.id, collection.item ?? {}, [])).item;
    return preview(before, (workdir, problems) => runSteps(job, before, collection.tasks ?? [], { workdir, problems }));
  },
);

/** `text` is the payload as JSON, and `uri` is where the payload lies. */
export const previewPayload = threaded(
  'previewPayload',
  async (item: StacDocument, text: string, uri: string): Promise<TaskPreview> => {
    let payload = { ...parsePayload(text), href: undefined, url: undefined, features: [item] } as Payload;
    const builtIn = await builtInTasks();
    return preview(item, async (workdir, problems) => {
      // A payload names its tasks, but not their code: those that are not ours run elsewhere.
      for (const task of stepsOf(processOf(payload)).flatMap(({ name }) =>
        builtIn.filter((each) => each.name === name),
      ))
        payload = await runPayload(task, payload, {
          source: { uri },
          workdir,
          saveWorkdir: true,
          upload: false,
          onProblem: (problem) => problems.push(problem),
        });
      return payload.features!;
    });
  },
);
