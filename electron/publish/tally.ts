import type { PublishSummary, PublishTally } from '../../shared/api/catalog-work.ts';
import { failure, type Problem } from '../../shared/problem.ts';
import { Halt } from './api.ts';
import type { Change } from './change.ts';

type Subject = Pick<Change, 'collection' | 'location'> & Partial<Change>;

export interface PublishResult extends PublishSummary {
  dryRun: boolean;
  /** @deprecated Use `dryRun`. */
  isDryRun: boolean;
}

const kindOf = ({ collection }: Partial<Change>): 'collections' | 'items' =>
  collection === undefined ? 'collections' : 'items';
const keyOf = ({ collection, id }: Partial<Change>): string => JSON.stringify([collection, id]);
const emptyTally = (): PublishTally => ({ created: 0, updated: 0, unchanged: 0, deleted: 0, failed: 0, pending: 0 });

/** The counts and the problems of a run, kept together so that nothing fails without an error. */
export class Tally {
  readonly summary: PublishResult;
  /** The Collections for which the catalog has a new Item that the API is not known to hold. */
  readonly lacking = new Set<string>();
  /** The changes that have been sent, and are not counted yet. */
  private readonly underway = { collections: new Set<string>(), items: new Set<string>() };

  constructor(
    private readonly options: { dryRun?: boolean; signal?: AbortSignal; onProblem?(problem: Problem): void },
  ) {
    const dryRun = Boolean(options.dryRun);
    this.summary = { collections: emptyTally(), items: emptyTally(), extra: 0, errors: 0, dryRun, isDryRun: dryRun };
  }

  /** True once the API has, or may have, been changed. */
  get hasWritten(): boolean {
    const { collections, items, dryRun } = this.summary;
    return !dryRun && [collections, items].some((of) => of.created + of.updated + of.deleted + of.pending > 0);
  }

  sending(change: Change): void {
    this.options.signal?.throwIfAborted();
    this.underway[kindOf(change)].add(keyOf(change));
  }

  /** For changes whose request the API has no route for. */
  unsent(changes: Change[]): void {
    for (const change of changes) this.underway[kindOf(change)].delete(keyOf(change));
  }

  count(change: Partial<Change>, outcome: keyof PublishTally): void {
    this.underway[kindOf(change)].delete(keyOf(change));
    this.summary[kindOf(change)][outcome]++;
  }

  /** The counts of a run that was cut short, in which whatever is on its way may or may not arrive. */
  stopped(): PublishResult {
    const summary = structuredClone(this.summary);
    for (const kind of ['collections', 'items'] as const) summary[kind].pending += this.underway[kind].size;
    return { ...summary, isStopped: true };
  }

  /** A `Halt` is told once for all that it stopped, at the end of the run. */
  fail(subject: Subject, error: unknown, outcome: 'failed' | 'pending' = 'failed'): void {
    this.options.signal?.throwIfAborted();
    this.count(subject, outcome);
    if (subject.action === 'created' && subject.collection !== undefined) this.lacking.add(subject.collection);
    if (error instanceof Halt) return;
    const isItem = subject.collection !== undefined;
    this.tell({ ...failure(subject.location, error), ...(isItem && subject.id && { item: subject.id }) });
  }

  tell(problem: Problem): void {
    if (problem.severity === 'error') this.summary.errors++;
    this.options.onProblem?.(problem);
  }
}
