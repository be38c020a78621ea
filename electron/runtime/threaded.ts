import { AsyncLocalStorage } from 'node:async_hooks';

/** The functions that a thread of the server can call. `server/thread.ts` says where each is. */
export type ThreadedName =
  | 'anyHasPosition'
  | 'auditDetached'
  | 'changeDetached'
  | 'checkSteps'
  | 'describeTasks'
  | 'drawLayer'
  | 'drawSubject'
  | 'encodeGeoparquet'
  | 'ensureSample'
  | 'keyOfSteps'
  | 'partsOfFile'
  | 'previewPayload'
  | 'previewSteps'
  | 'proposeForFiles'
  | 'rowGroupAt'
  | 'tagsOfFile';

export interface Call {
  name: ThreadedName;
  /** With none, the function is only loaded. */
  args?: unknown[];
}

export type CallRunner = (call: Call) => Promise<unknown>;

const runners = new AsyncLocalStorage<CallRunner>();

/**
 * A function that decodes, draws or runs a task's code. Called for a request of the app, it runs on a thread, since the
 * server's own thread also drives the desktop window. Called by anything else, it runs in place. Its arguments and its
 * result are plain data, and an error keeps its advice but not its class.
 */
export function threaded<Args extends unknown[], Result>(
  name: ThreadedName,
  work: (...args: Args) => Promise<Result>,
): (...args: Args) => Promise<Result> {
  return (...args) => (runners.getStore()?.({ name, args }) as Promise<Result> | undefined) ?? work(...args);
}

/** Sends to `runner` every call of a `threaded` function that `work` leads to, however deep. */
export const runningOn = <T>(runner: CallRunner, work: () => T): T => runners.run(runner, work);

/** True in the work of a request, on the server's own thread. */
export const isServing = (): boolean => runners.getStore() !== undefined;

/** A stall does less harm than an error would, which a caller could take for a fault of the file. */
export function warnIfServing(what: string): void {
  if (isServing()) process.emitWarning(`${what} on the server’s thread. Wrap its caller in threaded().`);
}
