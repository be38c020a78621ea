// A thread of the server, on which `threaded` functions run.
import { adviceOf, InputError } from '../../shared/problem.ts';
import { answerRequests } from '../runtime/pool-thread.ts';
import type { Call, ThreadedName } from '../runtime/threaded.ts';
import { explained } from '../storage/local/file-errors.ts';
import type { Answer } from './call-threads.ts';

const FUNCTIONS: Record<ThreadedName, () => Promise<(...args: never[]) => Promise<unknown>>> = {
  anyHasPosition: async () => (await import('../init/common/photos.ts')).anyHasPosition,
  auditDetached: async () => (await import('../audit/apart.ts')).auditDetached,
  changeDetached: async () => (await import('./from-files.ts')).changeDetached,
  checkSteps: async () => (await import('../tasks/in-build.ts')).checkSteps,
  describeTasks: async () => (await import('./task-previews.ts')).describeTasks,
  drawLayer: async () => (await import('./grib-layer.ts')).drawLayer,
  drawSubject: async () => (await import('./draw-subject.ts')).drawSubject,
  encodeGeoparquet: async () => (await import('../output/tables.ts')).encodeGeoparquet,
  ensureSample: async () => (await import('../sample/sample.ts')).ensureSample,
  keyOfSteps: async () => (await import('../tasks/cache-key.ts')).keyOfSteps,
  partsOfFile: async () => (await import('../sources/files/parts.ts')).partsOfFile,
  previewPayload: async () => (await import('./task-previews.ts')).previewPayload,
  previewSteps: async () => (await import('./task-previews.ts')).previewSteps,
  proposeForFiles: async () => (await import('../init/propose.ts')).proposeForFiles,
  rowGroupAt: async () => (await import('../documents/table-file.ts')).rowGroupAt,
  tagsOfFile: async () => (await import('../sources/common/job-scope.ts')).tagsOfFile,
};

async function answer({ name, args }: Call): Promise<Answer> {
  try {
    const work = await FUNCTIONS[name]();
    return { result: args && (await work(...(args as never[]))) };
  } catch (thrown) {
    const error = explained(thrown);
    return error instanceof InputError ? { advice: adviceOf(error) } : { error };
  }
}

answerRequests((calls: Call[]) => Promise.all(calls.map(answer)));
