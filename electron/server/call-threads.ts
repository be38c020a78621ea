import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { errorOf, type Advice } from '../../shared/problem.ts';
import { packageFile } from '../runtime/package-root.ts';
import { Pool, ThreadDied } from '../runtime/pool.ts';
import type { Call, CallRunner, ThreadedName } from '../runtime/threaded.ts';

export type Answer = { result: unknown } | { advice: Advice } | { error: unknown };

/** Threads for `threaded` functions. */
export class CallThreads {
  private readonly pool: Pool<Call[], Answer[]>;

  constructor(most: number) {
    this.pool = new Pool(packageFile('dist', 'node', 'server-thread.cjs'), most, { tidiesUp: true });
  }

  /** Starts a thread and loads a function that will soon be called. */
  warm(name: ThreadedName): void {
    this.pool.run([{ name }]).catch(() => undefined);
  }

  /** Calls that are made together share a thread, where they wait for their files together. `signal` stops them. */
  runnerFor(signal: AbortSignal): CallRunner {
    setMaxListeners(0, signal);
    let next: { calls: Call[]; answers: Promise<Answer[]> } | undefined;
    const send = async (calls: Call[]): Promise<Answer[]> => {
      await nextTurn();
      next = undefined;
      return this.answersTo(calls, signal);
    };
    return async (call) => {
      if (!next) {
        const calls: Call[] = [];
        next = { calls, answers: send(calls) };
      }
      const at = next.calls.push(call) - 1;
      const answer = (await next.answers)[at];
      if ('result' in answer) return answer.result;
      throw 'advice' in answer ? errorOf(answer.advice) : answer.error;
    };
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  /** When a thread dies, its calls are tried again one by one, so that only the call that kills it fails. */
  private async answersTo(calls: Call[], signal: AbortSignal): Promise<Answer[]> {
    try {
      return await this.pool.run(calls, { signal });
    } catch (error) {
      if (!(error instanceof ThreadDied) || calls.length === 1) return calls.map(() => ({ error }));
      const answers: Answer[] = [];
      for (const call of calls) answers.push(...(await this.answersTo([call], signal)));
      return answers;
    }
  }
}
