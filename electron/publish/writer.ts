import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../shared/problem.ts';
import type { Answer } from './answer.ts';
import type { Api } from './api.ts';
import { listOf, type Change } from './change.ts';
import type { Confirmer } from './confirmer.ts';
import type { Tally } from './tally.ts';

const RETRIES_AFTER_FAULT = 2;
const FAULT_WAIT_MS = 300;
const NOT_OFFERED = new Set([404, 405, 501]);
const SWITCH_ON = 'Switch on its Transaction extension.';

/** Sends changes through the Transaction extension. What came of each is for the `Confirmer` to say. */
export class Writer {
  /** Whether the landing page lists a Transaction extension. */
  claimsTransactions = false;
  /** The Collections that the API would not show, and yet turned out to have. */
  readonly hidden = new Set<string>();
  private offersBulk = true;
  private takesItems = false;

  constructor(
    private readonly api: Api,
    private readonly confirmer: Confirmer,
    private readonly tally: Tally,
  ) {}

  /** True if the API answered with a 2xx. */
  async one(change: Change): Promise<boolean> {
    this.tally.sending(change);
    try {
      const answer = await (change.action === 'deleted' ? this.atItsUrl('DELETE', change) : this.write(change));
      this.confirmer.take(change, answer);
      return answer.isOk;
    } catch (error) {
      this.tally.fail(change, error);
      return false;
    }
  }

  /** A bulk request that fails is halved until the Items at fault stand alone, and so are each given their own cause. */
  async many(collection: string, changes: Change[]): Promise<void> {
    const answer = this.offersBulk && changes.length > 1 ? await this.bulk(collection, changes) : undefined;
    if (answer && this.confirmer.takeBulk(changes, answer)) return void (this.takesItems = true);
    if (answer && NOT_OFFERED.has(answer.status)) {
      this.offersBulk = false;
      this.tally.unsent(changes);
    }
    if (answer && changes.length > 2) {
      const half = changes.length >> 1;
      await this.many(collection, changes.slice(0, half));
      return this.many(collection, changes.slice(half));
    }
    let areTaken = true;
    for (const change of changes) areTaken = (await this.one(change)) && areTaken;
    // The Items were sound, so it is bulk requests that the server refuses.
    if (answer && answer.status < 500 && areTaken) this.offersBulk = false;
  }

  /** The result is undefined if there was no answer. The Items then go one by one, and each meets that fault for itself. */
  private bulk(collection: string, changes: Change[]): Promise<Answer | undefined> {
    for (const change of changes) this.tally.sending(change);
    const body = `{"method":"upsert","items":{${changes.map(({ id, json }) => `${JSON.stringify(id)}:${json}`).join()}}}`;
    const url = this.api.address.urlOf('collections', collection, 'bulk_items');
    return this.api.ask('POST', url, body).catch(() => undefined);
  }

  private async write(change: Change): Promise<Answer> {
    let answer = await this.createOrReplace(change);
    // Writes that run at once can deadlock in the database, which is answered as any fault of the server is.
    for (let tried = 1; answer.status === 500 && tried <= RETRIES_AFTER_FAULT; tried++) {
      await sleep(tried * FAULT_WAIT_MS, undefined, { signal: this.api.signal });
      answer = await this.createOrReplace(change);
    }
    const isItem = change.collection !== undefined;
    this.takesItems ||= isItem && answer.isOk;
    if (!NOT_OFFERED.has(answer.status) || (isItem && this.takesItems)) return answer;
    const said = this.api.causeOf(answer);
    // Collections have a Transaction extension of their own, so an API that takes none may still take Items.
    if (isItem || (change.action === 'created' && !this.claimsTransactions))
      throw this.api.stop(`${this.api.address.base.href} takes no changes (${said})`, SWITCH_ON);
    throw new InputError(
      `the API has no way to ${change.action === 'created' ? 'create' : 'update'} the Collection ${change.id} (${said})`,
      'Switch on its Collection Transaction extension, or load the Collection through the server’s own ingest.',
      'api-failed',
    );
  }

  /** Falls back on the other method, since a try that seemed to fail may have got through, and others may be writing too. */
  private async createOrReplace(change: Change): Promise<Answer> {
    const list = this.api.address.urlOf(...listOf(change));
    const isCollection = change.collection === undefined;
    if (change.action === 'created') {
      const posted = await this.api.ask('POST', list, change.json);
      if (posted.status !== 409) return posted;
      if (isCollection) this.hidden.add(change.id);
      const put = await this.atItsUrl('PUT', change);
      return NOT_OFFERED.has(put.status) ? posted : put;
    }
    const put = await this.atItsUrl('PUT', change);
    // Up to version 2, stac-fastapi replaces a Collection at the path of the list.
    if (isCollection && put.status === 405) return this.api.ask('PUT', list, change.json);
    if (put.status !== 404) return put;
    const posted = await this.api.ask('POST', list, change.json);
    return posted.status === 409 ? put : posted;
  }

  /** Many servers take an escaped slash for a real one, so such a URL is first shown to name this very document. */
  private async atItsUrl(method: 'PUT' | 'DELETE', change: Change): Promise<Answer> {
    const path = [...listOf(change), change.id];
    if (/[/\\]/.test(change.id) && !(await this.api.document(...path)))
      throw new InputError(
        `the API has no URL for ${change.id}, because of the slash in its id`,
        'Change or delete its copy on the server with the server’s own tools, and use an id without slashes.',
        'invalid-id',
      );
    return this.api.ask(method, this.api.address.urlOf(...path), change.json);
  }
}
