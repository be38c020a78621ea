import fs from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../shared/problem.ts';
import { isModule } from '../../shared/tasks/process.ts';
import { packageFile } from '../runtime/package-root.ts';
import { defineTask, type Task } from './task.ts';

const loaded = new Map<string, Promise<Task>>();

/** Imports a task's module, which may be TypeScript. Wherever the module lies, it imports the running Stacsmith. */
async function importTask(file: string): Promise<Task> {
  const { createJiti } = await import('jiti');
  const alias = {
    'stacsmith/task': packageFile('dist', 'node', 'task.js'),
    stacsmith: packageFile('dist', 'node', 'library.js'),
  };
  const task = await createJiti(file, { alias, fsCache: false, moduleCache: false })
    .import<Partial<Task> | undefined>(file, { default: true })
    .catch((error: unknown) => {
      throw new InputError(
        `${file} cannot be loaded: ${messageOf(error).split('\n')[0]}`,
        'Correct the module.',
        'invalid-task',
      );
    });
  if (typeof task?.process !== 'function' || typeof task.name !== 'string')
    throw new InputError(
      `${file} exports no task`,
      'Write export default defineTask({ name, version, process }).',
      'invalid-task',
    );
  return defineTask(task as Task);
}

/** A built-in task, or a module's task, for which the module is run. The caller has the user's consent. */
export async function loadTask(name: string): Promise<Task> {
  if (!isModule(name)) {
    const { BUILT_IN } = await import('./built-in.ts');
    const task = BUILT_IN.find((each) => each.name === name);
    if (!task)
      throw new InputError(
        `there is no task “${name}”`,
        `Give a module’s path, or one of: ${BUILT_IN.map((each) => each.name).join(', ')}.`,
        'invalid-task',
      );
    return task;
  }
  const file = path.resolve(name);
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile())
    throw new InputError(`${file} does not exist, or is not a file`, 'Check the task’s path.', 'not-found');
  const key = `${stats.mtimeMs} ${file}`;
  if (!loaded.has(key)) loaded.set(key, importTask(file));
  return loaded.get(key)!;
}
