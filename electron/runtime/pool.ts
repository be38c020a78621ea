import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';

/** What a thread sends back for each request, in the order of the requests. */
export type Reply<Result> = { result: Result } | { error: unknown };

export interface PoolOptions extends Pick<WorkerOptions, 'resourceLimits' | 'execArgv'> {
  /** Gives each thread a temporary folder that goes when the thread does, since one that is stopped cannot tidy up. */
  tidiesUp?: boolean;
}

export interface ThreadData {
  temporary?: string;
}

export interface RunOptions {
  /** Another task may be queued behind a brief one, so that the thread does not idle while its answer is handled. */
  isBrief?: boolean;
  signal?: AbortSignal;
}

interface Task<Request, Result> extends RunOptions {
  request: Request;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

interface Thread<Request, Result> {
  worker: Worker;
  /** The thread's tasks: the first is under way, and a second waits in the thread's own port. */
  tasks: Task<Request, Result>[];
}

/** A thread has crashed, or run out of memory. */
export class ThreadDied extends Error {}

/** A cancelled task may run for this long, since a new thread would take about as long to start. */
const GRACE_MS = 250;

const terminating = (): Error => new Error('Terminating the thread');

/**
 * Threads that start when they are first needed. A thread that dies fails the task that it was doing, and no other. A
 * thread whose task is cancelled is stopped.
 */
export class Pool<Request, Result> {
  private readonly threads = new Set<Thread<Request, Result>>();
  private readonly stopping = new Set<Promise<unknown>>();
  private readonly waiting: Task<Request, Result>[] = [];
  private isClosed = false;

  constructor(
    private readonly script: string,
    private size: number,
    private readonly options: PoolOptions = {},
  ) {}

  startUpTo(count: number): void {
    while (!this.isClosed && this.threads.size < Math.min(count, this.size)) this.start();
  }

  growTo(size: number): void {
    this.size = size;
    this.dispatch();
  }

  run(request: Request, { isBrief, signal }: RunOptions = {}): Promise<Result> {
    if (this.isClosed || signal?.aborted) return Promise.reject(signal?.reason ?? terminating());
    let cancel: () => void;
    const result = new Promise<Result>((resolve, reject) => {
      cancel = () => {
        reject(signal!.reason);
        for (const thread of this.threads) this.stopIfUnwanted(thread);
      };
      signal?.addEventListener('abort', cancel);
      this.waiting.push({ request, isBrief, signal, resolve, reject });
      this.dispatch();
    });
    return signal ? result.finally(() => signal.removeEventListener('abort', cancel)) : result;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const thread of this.threads) this.stop(thread);
    for (const task of this.waiting.splice(0)) task.reject(terminating());
    await Promise.all(this.stopping);
  }

  /** The thread's tasks wait for another. */
  private stop(thread: Thread<Request, Result>): void {
    this.threads.delete(thread);
    this.waiting.unshift(...thread.tasks.splice(0));
    const stopped = thread.worker.terminate().finally(() => this.stopping.delete(stopped));
    this.stopping.add(stopped);
  }

  private stopIfUnwanted(thread: Thread<Request, Result>): void {
    const [task] = thread.tasks;
    if (!task?.signal?.aborted) return;
    setTimeout(() => {
      if (thread.tasks[0] !== task) return;
      this.stop(thread);
      this.dispatch();
    }, GRACE_MS).unref();
  }

  private nextFree(): Thread<Request, Result> | undefined {
    const threads = [...this.threads];
    return (
      threads.find(({ tasks }) => tasks.length === 0) ??
      (threads.length < this.size ? this.start() : threads.find(({ tasks }) => tasks.length === 1 && tasks[0].isBrief))
    );
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const [task] = this.waiting;
      try {
        if (!task.signal?.aborted) {
          const thread = this.nextFree();
          if (!thread) return;
          thread.worker.postMessage(task.request);
          thread.tasks.push(task);
          thread.worker.ref();
        }
      } catch (error) {
        task.reject(error);
      }
      this.waiting.shift();
    }
  }

  private start(): Thread<Request, Result> {
    const { tidiesUp, ...options } = this.options;
    const temporary = tidiesUp ? fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-')) : undefined;
    const worker = new Worker(this.script, { ...options, workerData: { temporary } satisfies ThreadData });
    const thread: Thread<Request, Result> = { worker, tasks: [] };
    const { tasks } = thread;
    let cause: Error | undefined;
    worker.on('message', (reply: Reply<Result>) => {
      if (!this.threads.has(thread)) return;
      const task = tasks.shift();
      if ('error' in reply) task?.reject(reply.error);
      else task?.resolve(reply.result);
      if (tasks.length === 0) worker.unref();
      this.stopIfUnwanted(thread);
      this.dispatch();
    });
    worker.on('error', (error: Error) => (cause = error));
    worker.on('exit', (code) => {
      this.threads.delete(thread);
      if (temporary) removeIfPossible(temporary);
      tasks.shift()?.reject(new ThreadDied(cause?.message ?? `its thread exited with code ${code}`));
      this.waiting.unshift(...tasks.splice(0));
      this.dispatch();
    });
    // An idle thread is no reason for the process to stay.
    worker.unref();
    this.threads.add(thread);
    return thread;
  }
}

function removeIfPossible(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // On Windows, a program that the thread started may still have a file open there.
  }
}
