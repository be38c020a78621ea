import type { PublishSummary, PublishTally } from '../../shared/api/catalog-work.ts';
import type { Progress } from '../../shared/api/messages.ts';
import { count } from '../../shared/format.ts';
import { failure, InputError, warning, type Problem } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { assetsOf, type StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { collectionAbove, type Node } from '../documents/tree.ts';
import { catalogReader, openContents, type Contents } from '../edit/contents.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { Api } from './api.ts';
import { asSent, digestOf, digestsOfStored } from './as-sent.ts';
import { Stored } from './stored.ts';
import { Writer, type Change } from './writer.ts';

export interface PublishOptions {
  /** The address of its landing page. */
  api: string;
  isDryRun?: boolean;
  /** Deletes the Items of the catalog's own Collections that the catalog lacks. */
  prunes?: boolean;
  onProblem?(problem: Problem): void;
  onProgress?(progress: Pick<Progress, 'listed' | 'isListed' | 'done' | 'failed'>): void;
  signal?: AbortSignal;
}

type Batch = { collection: string; changes: Change[]; bytes: number };

const REQUESTS_AT_ONCE = 4;
const BATCH = { items: 250, bytes: 4e6 };
const ITEMS_PER_REPORT = 100;

const emptyTally = (): PublishTally => ({ created: 0, updated: 0, unchanged: 0, deleted: 0, failed: 0 });

const isDoubtful = (item: StacDocument): boolean =>
  !item.geometry ||
  /[:/?#[\]@!$&'()*+,;=]/.test(String(item.id)) ||
  checkDocument(item).some(({ severity }) => severity === 'error');

async function eachAtOnce<T>(all: AsyncIterable<T> | Iterable<T>, work: (each: T) => Promise<void>): Promise<void> {
  const results = mapInOrder(all, REQUESTS_AT_ONCE, work);
  while (!(await results.next()).done);
}

class Publication {
  readonly summary: PublishSummary;
  private readonly stored = new Stored();
  private readonly writer: Writer;
  /** Whether each Collection that has been met can take Items. */
  private readonly isReady = new Map<string, boolean>();
  private readonly own = new Set<string>();
  private readonly local = { count: 0, example: '' };
  /** False once any document could not be read, since what it held cannot be told from what is to be deleted. */
  private isWhole = true;
  private total = 0;

  constructor(
    private readonly api: Api,
    private readonly options: PublishOptions,
  ) {
    this.writer = new Writer(api);
    this.summary = { collections: emptyTally(), items: emptyTally(), extra: 0, isDryRun: Boolean(options.isDryRun) };
  }

  async run(catalog: Store): Promise<void> {
    try {
      const contents = await openContents(catalogReader(catalog), (problem) => {
        this.isWhole = false;
        this.summary.items.failed++;
        this.options.onProblem?.(problem);
      });
      if (!(await this.api.read(this.api.base)))
        throw new InputError(`${this.api.base.href} does not exist`, 'Give the API’s landing page.');
      this.total = contents.itemCount;
      for (const node of contents.parents) if (node.kind === 'Collection') await this.putCollection(node);
      await eachAtOnce(this.batchesOf(contents), (batch) => this.send(batch));
      await this.prune();
      this.report();
      if (this.local.count > 0)
        this.options.onProblem?.(
          warning(this.local.example, {
            cause: `${count(this.local.count, 'asset')} like this one ${this.local.count > 1 ? 'are local files' : 'is a local file'}, which the API’s users cannot reach`,
            fix: 'Serve the files, and build with their address as asset_base_url (--asset-base-url).',
          }),
        );
    } finally {
      this.stored.close();
    }
  }

  private report(): void {
    const { created, updated, unchanged, failed } = this.summary.items;
    this.options.onProgress?.({
      listed: this.total,
      isListed: true,
      done: created + updated + unchanged + failed,
      failed,
    });
  }

  private fail(tally: PublishTally, location: string, cause: string, fix: string): void {
    tally.failed++;
    this.options.onProblem?.(failure(location, new InputError(cause, fix)));
  }

  private settle(tally: PublishTally, { id, location, isNew }: Change, refusal: string | undefined): void {
    if (refusal) this.fail(tally, location, `the API refused ${id} (${refusal})`, 'Correct it, and publish again.');
    else tally[isNew ? 'created' : 'updated']++;
  }

  private prepared(node: Node, collection?: string): StacDocument {
    const document = asSent(node, collection);
    for (const [, { href }] of assetsOf(document))
      if (!isUrl(href) || href.startsWith('file:'))
        Object.assign(this.local, { count: this.local.count + 1, example: this.local.example || href });
    return document;
  }

  private async putCollection(node: Node): Promise<void> {
    const [{ collections: tally }, id, { location }] = [this.summary, String(node.document.id), node];
    if (this.own.has(id))
      return this.fail(tally, location, `an earlier Collection has the id ${id} too`, 'Give each its own id.');
    const [document, before] = [this.prepared(node), await this.api.read(this.api.urlOf('collections', id))];
    const change = { id, location, json: JSON.stringify(document), isNew: !before };
    const isSame = before && digestsOfStored(before, this.api.base).includes(digestOf(document, this.api.base));
    const refusal = isSame || this.options.isDryRun ? undefined : await this.writer.one(['collections'], change);
    if (isSame) tally.unchanged++;
    else this.settle(tally, change, refusal);
    this.own.add(id);
    this.isReady.set(id, Boolean(before) || !refusal);
    // Only now, since a server may fill an Item's assets in from its Collection.
    if (before) await this.stored.read(this.api, id);
  }

  private async takesItems(collection: string): Promise<boolean> {
    if (!this.isReady.has(collection)) {
      this.isReady.set(collection, Boolean(await this.api.read(this.api.urlOf('collections', collection))));
      if (this.isReady.get(collection)) await this.stored.read(this.api, collection);
    }
    return this.isReady.get(collection)!;
  }

  private async changeFor(node: Node, collection: string): Promise<Change | void> {
    const [{ items: tally }, id, { location }] = [this.summary, String(node.document.id), node];
    if (!collection)
      return this.fail(
        tally,
        location,
        `${id} is in no Collection`,
        'Add it to one, since an API keeps Items by Collection.',
      );
    if (!(await this.takesItems(collection)))
      return this.fail(tally, location, `the API has no Collection ${collection} for ${id}`, 'Publish that first.');
    if (!this.stored.claim(collection, id))
      return this.fail(tally, location, `an earlier Item has the id ${id} too`, 'Give each its own id.');
    try {
      const document = this.prepared(node, collection);
      const state = this.stored.stateOf(collection, id, digestOf(document, this.api.base));
      if (state !== 'unchanged')
        return {
          id,
          location,
          json: JSON.stringify(document),
          isNew: state === 'created',
          goesAlone: isDoubtful(node.document),
        };
      if (++tally.unchanged % ITEMS_PER_REPORT === 0) this.report();
    } catch (error) {
      tally.failed++;
      this.options.onProblem?.(failure(location, error));
    }
  }

  private async *batchesOf(contents: Contents): AsyncGenerator<Batch> {
    let batch: Batch = { collection: '', changes: [], bytes: 0 };
    for await (const node of contents.items()) {
      this.options.signal?.throwIfAborted();
      const collection = String(collectionAbove(node)?.document.id ?? node.document.collection ?? '');
      const change = await this.changeFor(node, collection);
      if (change?.goesAlone) yield { collection, changes: [change], bytes: 0 };
      if (!change || change.goesAlone) continue;
      if (batch.collection !== collection || batch.changes.length === BATCH.items || batch.bytes > BATCH.bytes) {
        yield batch;
        batch = { collection, changes: [], bytes: 0 };
      }
      batch.changes.push(change);
      batch.bytes += change.json.length;
    }
    yield batch;
  }

  private async send({ collection, changes }: Batch): Promise<void> {
    const refusals = this.options.isDryRun ? [] : await this.writer.many(collection, changes);
    for (const [at, change] of changes.entries()) this.settle(this.summary.items, change, refusals[at]);
    this.report();
  }

  private async prune(): Promise<void> {
    const [{ prunes, isDryRun, onProblem }, { items: tally }] = [this.options, this.summary];
    if (prunes && !this.isWhole)
      onProblem?.(
        warning(this.api.base.href, {
          cause: 'nothing is deleted, since part of the catalog could not be read',
          fix: 'Restore it, or remove its link.',
        }),
      );
    const remove = async ([collection, id]: [string, string]): Promise<void> => {
      if (!this.own.has(collection)) return;
      if (!prunes || !this.isWhole) return void this.summary.extra++;
      const refusal = isDryRun ? undefined : await this.writer.remove(collection, id);
      if (refusal)
        this.fail(tally, `${collection}/${id}`, `the API refused to delete it (${refusal})`, 'Publish again.');
      else tally.deleted++;
    };
    await eachAtOnce(this.stored.unclaimed(), remove);
  }
}

/** Brings a STAC API to a catalog's state. It keeps no state of its own, so a run that was killed is simply run again. */
export async function publish(catalog: string | Store, options: PublishOptions): Promise<PublishSummary> {
  const publication = new Publication(new Api(options.api, options.signal), options);
  await publication.run(typeof catalog === 'string' ? { uri: catalog } : catalog);
  return publication.summary;
}
