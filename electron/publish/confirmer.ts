import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf, type Advice } from '../../shared/problem.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { DiskList } from '../spill/disk-list.ts';
import type { Answer } from './answer.ts';
import type { Api } from './api.ts';
import { digestOf, digestsOfStored, fieldLackingIn, fieldLeftIn, REWRITTEN } from './as-sent.ts';
import { eachAtOnce, type Change } from './change.ts';
import { operationAt, operationUrlIn, type Operation } from './operation.ts';
import { ReadBack } from './read-back.ts';
import { otherIdIn, replyToBulk, replyToOne, type Reply } from './reply.ts';
import type { Stored } from './stored.ts';
import type { Tally } from './tally.ts';

/** A change that was sent, and that its reply does not settle. */
interface Doubt {
  change: Change;
  reply: Reply;
  /** The reply's status and words. */
  said: string;
  fix: string;
  operation?: string;
  /** True if the change's operation has other changes too, and so says nothing certain of this one. */
  isShared?: boolean;
  /** True once the change's operation has reported success. */
  hasSucceeded?: boolean;
  by?: 'listing' | 'id';
}

/** What one look at a doubt found. Without `isFinal`, a later look may find otherwise. */
type Finding = 'confirmed' | (Advice & { outcome: 'failed' | 'pending'; isFinal?: boolean });

/** A search index shows a write only at its next refresh, which by default is every second. */
const REFRESH_MS = 3000;
const FIRST_PAUSE_MS = 200;
const LONGEST_PAUSE_MS = 5000;
const COPIED = /^assets\..+\.href$/;
const CHECK_LATER = 'Publish again later to check, or wait longer for queued changes (--wait).';
const REPLACE_IT =
  'If the API merges updates, delete its copy on the server and publish again. If the API adds that field itself, add it to the catalog.';

const subjectOf = ({ action, id }: Change): string => (action === 'deleted' ? `the deletion of ${id}` : id);

/**
 * The one place that counts a change as made. It does so on a reply that plainly says so, or on reading the change
 * back. Every other change that it is given ends as failed or pending.
 */
export class Confirmer {
  /** The ids of the Collections whose changes are confirmed. */
  readonly collections = new Set<string>();
  private doubts = new DiskList<Doubt>();
  private open = 0;

  /** `waitMs` is how long queued changes are waited for after the last that was settled. */
  constructor(
    private readonly api: Api,
    private readonly stored: Stored,
    private readonly tally: Tally,
    private readonly waitMs: number,
  ) {}

  take(change: Change, answer: Answer): void {
    const isDeletion = change.action === 'deleted';
    const reply = replyToOne(answer, change.id, (echo) => isDeletion || this.isEchoed(change, echo));
    const otherId =
      change.json && otherIdIn(answer, change.id, change.collection === undefined ? 'Collection' : 'Item');
    // A 404 may mean that the Item is gone, that transactions are off, or that the URL misses it. Only a listing can tell.
    if (isDeletion && [404, 410].includes(answer.status)) this.doubt(change, answer, 'unclear', { by: 'listing' });
    else if (otherId)
      this.tally.fail(
        change,
        new InputError(
          `the API changed the id ${change.id} to ${otherId}`,
          `Give it an id that the API keeps, such as ${otherId}, and publish again.`,
          'api-failed',
        ),
      );
    else if (reply === 'refused') {
      const fix = answer.status === 403 ? 'Use credentials that may make this change.' : undefined;
      const cause = `the API refused ${subjectOf(change)} (${this.api.causeOf(answer)})`;
      this.tally.fail(
        change,
        new InputError(cause, fix ?? `${isDeletion ? 'Publish' : 'Correct it, and publish'} again.`, 'api-failed'),
      );
    }
    // Pages shift while queued deletions are made, so a listing could skip an Item that is still there.
    else if (isDeletion) this.doubt(change, answer, reply, { by: reply === 'queued' ? 'id' : undefined });
    // A Collection has to be readable before its Items are sent.
    else if (reply !== 'done' || change.collection === undefined) this.doubt(change, answer, reply);
    else this.confirm(change);
  }

  /** False if the request failed in whole or in part, and its changes are still to be made. */
  takeBulk(changes: Change[], answer: Answer): boolean {
    const reply = replyToBulk(answer, changes.length);
    if (reply === 'refused') return false;
    for (const change of changes)
      if (reply === 'done') this.confirm(change);
      else this.doubt(change, answer, reply, { isShared: true });
    return true;
  }

  /** Looks at the doubts again and again until each is settled, or has had its time. */
  async settle(onRound: () => void): Promise<void> {
    let since = Date.now();
    let paused = 0;
    let pause = FIRST_PAUSE_MS;
    while (this.open > 0) {
      const waited = Math.max(paused, Date.now() - since);
      if (await this.round(waited)) [since, paused] = [Date.now(), 0];
      onRound();
      if (this.open === 0) return;
      await sleep(pause, undefined, { signal: this.api.signal });
      paused += pause;
      pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
    }
  }

  close(): void {
    this.doubts.close();
  }

  private confirm(change: Change): void {
    this.tally.count(change, change.action);
    if (change.collection === undefined) this.collections.add(change.id);
  }

  private doubt(change: Change, answer: Answer, reply: Reply, more: Partial<Doubt> = {}): void {
    const fix = this.api.fixFor(
      answer,
      answer.status === 404
        ? 'Check that the API’s Transaction extension is switched on.'
        : 'Publish again, and ask those who run the API if it persists.',
    );
    const operation = reply === 'queued' ? operationUrlIn(answer) : undefined;
    this.keep({ change, reply, said: this.api.causeOf(answer), fix, operation, ...more });
  }

  private keep(doubt: Doubt): void {
    this.doubts.add(doubt);
    this.open++;
  }

  /** True if any doubt was settled by what the API holds, as against by running out of time. */
  private async round(waited: number): Promise<boolean> {
    const doubts = this.doubts;
    const readBack = new ReadBack(this.api, this.stored);
    [this.doubts, this.open] = [new DiskList(), 0];
    let hasProgress = false;
    // The changes of one bulk request follow one another, and share its operation.
    let last: [href: string, operation: Promise<Operation>] | undefined;
    const look = async ([, doubt]: [number, Doubt]): Promise<void> => {
      const href = doubt.operation;
      if (href && href !== last?.[0]) last = [href, operationAt(this.api, href)];
      const operation = href ? await last![1] : undefined;
      if (operation?.state === 'succeeded') {
        // The change is read back in later rounds, since this round's listing may be older than the operation's end.
        hasProgress = true;
        const said = `${doubt.said}, and its operation reported ${operation.words}`;
        const reply = doubt.isShared ? 'unclear' : 'done';
        return this.keep({ ...doubt, reply, said, operation: undefined, hasSucceeded: true });
      }
      const finding = await this.examine(doubt, operation, readBack);
      const patience = doubt.reply === 'queued' ? this.waitMs : REFRESH_MS;
      hasProgress ||= finding === 'confirmed' || Boolean(finding.isFinal);
      if (finding === 'confirmed') this.confirm(doubt.change);
      else if (!finding.isFinal && waited < patience && !this.api.halt) this.keep(doubt);
      else this.tally.fail(doubt.change, new InputError(finding.cause, finding.fix, finding), finding.outcome);
    };
    try {
      for (const [, { change }] of doubts.entries()) readBack.want(change);
      await eachAtOnce(doubts.entries(), look);
    } finally {
      doubts.close();
      readBack.close();
    }
    return hasProgress;
  }

  private async examine(doubt: Doubt, operation: Operation | undefined, readBack: ReadBack): Promise<Finding> {
    const { change, reply, said, isShared } = doubt;
    const subject = subjectOf(change);
    const queued: Finding = {
      code: 'api-pending',
      outcome: 'pending',
      cause: `the API has queued ${subject}, and has not finished it (${operation?.words || said})`,
      fix: CHECK_LATER,
    };
    const failed: Finding = {
      code: 'api-failed',
      outcome: 'failed',
      cause: `the API queued ${subject}, and then did not take it (${operation?.words})`,
      fix: 'Correct it, and publish again.',
      isFinal: true,
    };
    if (operation?.state === 'running') return queued;
    if (operation?.state === 'failed' && !isShared) return failed;
    let held: StacDocument | undefined;
    try {
      held = await readBack.find(change, doubt.by);
    } catch (error) {
      const cause = `${subject} was sent (${said}), and cannot be read back: ${messageOf(error)}`;
      return { code: 'api-failed', outcome: 'pending', cause, fix: 'Publish again to check.' };
    }
    const fault = this.faultIn(change, held, reply === 'done', doubt.hasSucceeded);
    if (!fault) return 'confirmed';
    if (reply === 'queued') return operation?.state === 'failed' ? failed : queued;
    const isMerged =
      held &&
      change.json &&
      change.action === 'updated' &&
      fieldLeftIn(held, JSON.parse(change.json), this.api.address.base);
    return {
      code: 'api-failed',
      outcome: 'failed',
      cause: `the API ${fault} (its reply was ${said})`,
      fix: isMerged ? REPLACE_IT : doubt.fix,
    };
  }

  /** How what the API holds falls short of a change. Undefined if it does not. */
  private faultIn(
    change: Change,
    held: StacDocument | undefined,
    isDone: boolean,
    mayBeCopied = false,
  ): string | undefined {
    const { id, json, collection } = change;
    if (!json) return held && `still holds ${id}, which was to be deleted`;
    if (!held) return `does not hold ${id}`;
    const sent = JSON.parse(json) as StacDocument;
    const { base } = this.api.address;
    if (digestsOfStored({ collection, ...held }, base).includes(digestOf(sent, base))) return undefined;
    const stored = { collection, ...held };
    const isOld = this.stored.had(collection, held);
    // A difference is the server's rewriting only if it took the write. One that copies assets gives the same hrefs each time.
    const except = isDone && !isOld ? REWRITTEN : mayBeCopied ? COPIED : undefined;
    const field = fieldLackingIn(stored, sent, base, except);
    if (field) return `holds ${id} with another ${field}`;
    if (isOld && !isDone && !mayBeCopied) {
      const left = fieldLeftIn(stored, sent, base);
      return `still holds the earlier version of ${id}${left ? `, with ${left}` : ''}`;
    }
    // Whatever a new document has gained, the server has added.
    const left = change.action === 'updated' && fieldLeftIn(stored, sent, base);
    return left ? `still holds ${id} with ${left}, which the catalog does not have` : undefined;
  }

  private isEchoed(change: Change, echo: StacDocument): boolean {
    return this.faultIn(change, echo, true) === undefined;
  }
}
