import { useEffect, useRef, useState } from 'react';
import { describePublishing, type ItemAddress, type PublishSummary } from '../../../shared/api/catalog-work.ts';
import type { StreamEvent } from '../../../shared/api/messages.ts';
import { adviceOf, type Advice, type Problem } from '../../../shared/problem.ts';
import { ask } from '../../engine/client.ts';
import { warn } from '../../state/notice.ts';

export interface PublishRequest {
  api: string;
  token?: string;
  prunes: boolean;
  waitSeconds?: number;
  isDryRun: boolean;
  deletable?: ItemAddress[];
}

/** Asks the engine to publish one catalog. `run` names the run, so that it can be stopped. */
export type Send = (request: PublishRequest & { run: string }, signal: AbortSignal) => AsyncIterable<StreamEvent[]>;

export interface Outcome {
  /** Present while it runs. */
  percent?: number;
  problems: Problem[];
  /** What a dry run found to prune. */
  wouldDelete: ItemAddress[];
  published?: PublishSummary;
  error?: Advice;
  /** Present while a deletion awaits the user's word. It publishes and deletes. */
  agree?(): void;
}

interface Publishing {
  outcome: Outcome;
  start(request: PublishRequest): Promise<void>;
  stop(): void;
  clear(): void;
}

/** The engine stops at once, unless it is still waiting for the catalog's own storage. */
const STOP_WAIT_MS = 10_000;
const NOTHING: Outcome = { problems: [], wouldDelete: [] };
const UNCOUNTED: Advice = {
  code: 'api-pending',
  cause: 'publishing was stopped before the engine could count what it had sent',
  fix: 'Choose Compare to see what the API still lacks.',
};

/** Publishes, and first asks where that would delete. A run that outlives its dialog is stopped, and told in a notice. */
export function usePublishing(send: Send): Publishing {
  const [outcome, setOutcome] = useState(NOTHING);
  const running = useRef<{ stop(): void; isUnwatched?: boolean }>(undefined);
  useEffect(
    () => () => {
      if (running.current) Object.assign(running.current, { isUnwatched: true }).stop();
    },
    [],
  );

  const runOnce = async (request: PublishRequest): Promise<Outcome> => {
    const run = crypto.randomUUID();
    const connection = new AbortController();
    let isKnown = false;
    let isStopped = false;
    const tellEngine = (): void => void ask('publish/stop', { run }).catch(() => connection.abort());
    const own: typeof running.current = {
      stop() {
        isStopped = true;
        if (isKnown) tellEngine();
        setTimeout(() => connection.abort(), STOP_WAIT_MS);
      },
    };
    running.current = own;
    const now: Outcome = { percent: 0, problems: [], wouldDelete: [] };
    setOutcome({ ...now });
    try {
      for await (const events of send({ ...request, run }, connection.signal)) {
        if (!isKnown && isStopped) tellEngine();
        isKnown = true;
        for (const event of events)
          if ('problem' in event) now.problems.push(event.problem);
          else if ('wouldDelete' in event) now.wouldDelete.push(event.wouldDelete);
          else if ('progress' in event) now.percent = (100 * event.progress.done) / Math.max(1, event.progress.listed);
          else if ('published' in event) now.published = event.published;
        setOutcome({ ...now });
      }
    } catch (thrown) {
      now.error = connection.signal.aborted ? UNCOUNTED : adviceOf(thrown);
    }
    running.current = undefined;
    // A dry run that ended just as it was stopped must not lead on to a real one.
    if (isStopped && now.published?.isDryRun) now.published.isStopped = true;
    if (own.isUnwatched && !request.isDryRun)
      warn(
        'The dialog was closed while publishing',
        now.published ? describePublishing(now.published).join(' ') : UNCOUNTED.fix,
      );
    const ended = { ...now, percent: undefined };
    setOutcome(ended);
    return ended;
  };

  const start = async (request: PublishRequest): Promise<void> => {
    if (request.isDryRun || !request.prunes) return void (await runOnce(request));
    const trial = await runOnce({ ...request, isDryRun: true });
    if (!trial.published || trial.published.isStopped) return;
    const agree = (): void => void runOnce({ ...request, deletable: trial.wouldDelete });
    if (trial.wouldDelete.length === 0) agree();
    else setOutcome({ ...trial, agree });
  };

  return { outcome, start, stop: () => running.current?.stop(), clear: () => setOutcome(NOTHING) };
}
