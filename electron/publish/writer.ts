import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../shared/problem.ts';
import type { Answer, Api } from './api.ts';

export interface Change {
  id: string;
  /** For messages. */
  location: string;
  json: string;
  isNew: boolean;
  /** True for an Item that a server may well refuse. A bulk request is not checked, and would store it broken. */
  goesAlone?: boolean;
}

const RETRIES_AFTER_FAULT = 2;
const FAULT_WAIT_MS = 300;
const NOT_OFFERED = new Set([404, 405, 501]);

/** Sends changes through the Transaction extension. Each call gives why a change was refused, or undefined. */
export class Writer {
  private offersBulk = true;

  constructor(private readonly api: Api) {}

  /** `list` is the path to which a new one is posted. */
  async one(list: string[], { id, json, isNew }: Change): Promise<string | undefined> {
    const post = (): Promise<Answer> => this.api.ask('POST', this.api.urlOf(...list), json);
    const put = (): Promise<Answer> => this.api.ask('PUT', this.api.urlOf(...list, id), json);
    let answer = await (isNew ? post() : put());
    // A try that seemed to fail may have got through, and others may be writing too.
    if (answer.status === (isNew ? 409 : 404)) answer = await (isNew ? put() : post());
    // Writes that run at once can deadlock in the database, which is answered as any fault of the server is.
    for (let tried = 1; answer.status === 500 && tried <= RETRIES_AFTER_FAULT; tried++) {
      await sleep(tried * FAULT_WAIT_MS);
      answer = await (isNew ? post() : put());
      if (answer.status === 409) answer = await put();
    }
    if (answer.status === 405 || answer.status === 501)
      throw new InputError(
        `${this.api.base.href} takes no changes (${answer.status})`,
        'Switch on its Transaction extension.',
      );
    return answer.isOk ? undefined : this.api.causeOf(answer);
  }

  /** A bulk request fails as a whole, so a refused one is halved until the Items at fault stand alone. */
  async many(collection: string, changes: Change[]): Promise<(string | undefined)[]> {
    if (this.offersBulk && changes.length > 1) {
      const body = `{"method":"upsert","items":{${changes.map(({ id, json }) => `${JSON.stringify(id)}:${json}`).join()}}}`;
      const { isOk, status } = await this.api.ask(
        'POST',
        this.api.urlOf('collections', collection, 'bulk_items'),
        body,
      );
      if (isOk) return changes.map(() => undefined);
      if (NOT_OFFERED.has(status)) this.offersBulk = false;
      const half = changes.length >> 1;
      return [
        ...(await this.many(collection, changes.slice(0, half))),
        ...(await this.many(collection, changes.slice(half))),
      ];
    }
    const refusals: (string | undefined)[] = [];
    for (const change of changes) refusals.push(await this.one(['collections', collection, 'items'], change));
    return refusals;
  }

  async remove(collection: string, id: string): Promise<string | undefined> {
    const answer = await this.api.ask('DELETE', this.api.urlOf('collections', collection, 'items', id));
    return answer.isOk || answer.status === 404 ? undefined : this.api.causeOf(answer);
  }
}
