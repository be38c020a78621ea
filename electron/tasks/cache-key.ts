import fs from 'node:fs';
import { isModule, type Step } from '../../shared/tasks/process.ts';
import { taskKey } from '../incremental/keys.ts';
import { threaded } from '../runtime/threaded.ts';
import { loadTask } from './load.ts';
import { optionsFor } from './run-task.ts';

/** The cache key of a collection's tasks with their options. Undefined where a task may not be cached. */
export const keyOfSteps = threaded('keyOfSteps', async (steps: Step[]): Promise<string | undefined> => {
  const keys: string[] = [];
  for (const { name, options } of steps) {
    const task = await loadTask(name);
    const { cacheable } = task;
    if (!(typeof cacheable === 'function' ? cacheable(optionsFor(task, options)) : cacheable)) return undefined;
    keys.push(taskKey(task, options, isModule(name) ? fs.readFileSync(name, 'utf8') : undefined));
  }
  return keys.join();
});
