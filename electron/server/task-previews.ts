import * as z from 'zod';
import type { TaskDescription, TaskPreview } from '../../shared/api/messages.ts';
import { failure, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { parsePayload, processOf, type Payload } from '../../shared/tasks/payload.ts';
import { stepsOf } from '../../shared/tasks/process.ts';
import { ThreadDied } from '../runtime/pool.ts';
import { threaded } from '../runtime/threaded.ts';
import type { Job } from '../sources/common/job.ts';
import { BUILT_IN } from '../tasks/built-in.ts';
import { runSteps } from '../tasks/in-build.ts';
import { loadTask } from '../tasks/load.ts';
import { inWorkdir, runPayload } from '../tasks/run-payload.ts';

export const describeTask = threaded('describeTask', async (name: string): Promise<TaskDescription> => {
  const { description, options } = await loadTask(name);
  return {
    name,
    description,
    options: (z.toJSONSchema(options, { unrepresentable: 'any' }).properties ?? {}) as TaskDescription['options'],
  };
});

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

export const previewSteps = threaded(
  'previewSteps',
  (before: StacDocument, job: Job, { tasks = [] }: Pick<CollectionRecipe, 'tasks'>): Promise<TaskPreview> =>
    preview(before, (workdir, problems) => runSteps(job, before, tasks, { workdir, problems })),
);

/** `text` is the payload as JSON, and `uri` is where the payload lies. */
export const previewPayload = threaded(
  'previewPayload',
  async (item: StacDocument, text: string, uri: string): Promise<TaskPreview> => {
    let payload = { ...parsePayload(text), href: undefined, url: undefined, features: [item] } as Payload;
    return preview(item, async (workdir, problems) => {
      // A payload names its tasks, but not their code: those that are not ours run elsewhere.
      for (const task of stepsOf(processOf(payload)).flatMap(({ name }) =>
        BUILT_IN.filter((each) => each.name === name),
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

/** A task that brings down its thread is one problem of the preview, like a task that throws. */
export function orCrashed(before: StacDocument, previewed: Promise<TaskPreview>): Promise<TaskPreview> {
  return previewed.catch((error: unknown) =>
    error instanceof ThreadDied
      ? { before, after: [before], problems: [failure(String(before.id), error)] }
      : Promise.reject(error),
  );
}
