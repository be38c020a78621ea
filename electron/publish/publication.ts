import { QUEUE_WAIT_SECONDS } from '../../shared/api/catalog-work.ts';
import { count } from '../../shared/format.ts';
import { adviceOf, failure, InputError, warning, type Advice, type Problem } from '../../shared/problem.ts';
import { assetsOf, type StacDocument } from '../../shared/stac/document.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { collectionAbove, type Node } from '../documents/tree.ts';
import type { Contents } from '../edit/contents.ts';
import { assertAddressable } from './address.ts';
import { Api, Halt } from './api.ts';
import { asSent, isLocal, jsonOf } from './as-sent.ts';
import { eachAtOnce, listOf, type Change } from './change.ts';
import { Confirmer } from './confirmer.ts';
import { doubtFromLastBuild } from './last-build.ts';
import { itemsIn } from './listing.ts';
import { COLLECTIONS, Stored } from './stored.ts';
import { Tally } from './tally.ts';
import { Writer } from './writer.ts';
import type { AttendedOptions, Opener } from './options.ts';

type Batch = { collection: string; changes: Change[]; bytes: number };

const BATCH = { items: 250, bytes: 4e6 };
const ITEMS_PER_REPORT = 100;

/** True for an Item that a server may well refuse. A bulk request is not checked, and would store it broken. */
const goesAlone = (item: StacDocument): boolean =>
  !item.geometry ||
  /[:/?#[\]@!$&'()*+,;=]/.test(String(item.id)) ||
  checkDocument(item).some(({ severity }) => severity === 'error');

const idOf = ({ document }: Node): string => String(document.id ?? '');

/** The reader passes over such a link, and so over whatever it was meant to lead to. */
const hasBlindLink = ({ document: { links } }: Node): boolean =>
  Array.isArray(links) && links.some((link) => /^(item|child)$/.test(link?.rel) && typeof link.href !== 'string');

/** One run of `publish`: compares a catalog with an API, and sends what differs. */
export class Publication {
  readonly tally: Tally;
  private readonly stored: Stored;
  private readonly confirmer: Confirmer;
  private readonly writer: Writer;
  /** For each Collection that has been met, why it can take no Items. Undefined if it can. */
  private readonly obstacles = new Map<string, unknown>();
  /** The catalog's own Collections, those in which it has Items, and those that the API could not list whole. */
  private readonly own = new Set<string>();
  private readonly filled = new Set<string>();
  private readonly unlisted = new Set<string>();
  private readonly local = { count: 0, example: '' };
  /** False once any document could not be read or placed, since what it held cannot be told from what is to be deleted. */
  private isWhole = true;
  private buildDoubt?: Advice;
  private total = 0;

  constructor(
    private readonly api: Api,
    private readonly options: AttendedOptions,
  ) {
    this.tally = new Tally(options);
    this.stored = new Stored(api.address.base);
    this.confirmer = new Confirmer(api, this.stored, this.tally, 1000 * (options.waitSeconds ?? QUEUE_WAIT_SECONDS));
    this.writer = new Writer(api, this.confirmer, this.tally);
  }

  async run(open: Opener): Promise<void> {
    try {
      const { reader, contents } = await open((problem) => this.unread(problem));
      if (this.options.prune) this.buildDoubt = await doubtFromLastBuild(reader);
      for (const { location } of contents.parents.filter(hasBlindLink))
        this.unread(
          failure(
            location,
            new InputError('it has an item or child link with no href', 'Correct or remove the link.', 'dead-link'),
          ),
        );
      this.writer.claimsTransactions = /transaction/.test(String((await this.api.landingPage()).conformsTo));
      this.total = contents.itemCount;
      for (const node of contents.parents) if (node.kind === 'Collection') await this.putCollection(node);
      await this.settle();
      await eachAtOnce(this.batchesOf(contents), (batch) => this.send(batch));
      await this.settle();
      await this.prune(reader.start);
      await this.settle();
      this.conclude();
    } finally {
      this.stored.close();
      this.confirmer.close();
    }
  }

  private unread(problem: Problem): void {
    this.isWhole = false;
    if (problem.severity === 'error') this.tally.summary.items.failed++;
    this.tally.tell(problem);
  }

  /** A halt before any change means that the run could not start. After one, the counts have to be told. */
  private async settle(): Promise<void> {
    await this.confirmer.settle(() => this.report());
    this.options.signal?.throwIfAborted();
    if (this.api.halt && !this.tally.hasWritten) throw this.api.halt;
  }

  private conclude(): void {
    const { halt, address } = this.api;
    const { count: files, example } = this.local;
    this.report();
    if (halt) {
      const cause = `publishing stopped, and what was not sent counts as failed: ${halt.message}`;
      this.tally.tell(failure(address.base.href, new InputError(cause, halt.fix, halt.details)));
    }
    if (files > 0)
      this.tally.tell(
        warning(example, {
          code: 'local-asset',
          cause: `${count(files, 'asset')} like this one ${files > 1 ? 'are local files' : 'is a local file'}, which the API’s users cannot reach`,
          fix: 'Serve the files, and build with their address as asset_base_url (--asset-base-url).',
        }),
      );
  }

  private report(): void {
    const { created, updated, unchanged, failed, pending } = this.tally.summary.items;
    const done = Math.min(this.total, created + updated + unchanged + failed + pending);
    this.options.onProgress?.({ listed: this.total, isListed: true, done, failed });
  }

  /** Undefined, and counted, for a document that the API holds as it is. */
  private changeFor(node: Node, collection: string | undefined): Change | undefined {
    const document = asSent(node, collection);
    const id = idOf(node);
    for (const [, { href }] of assetsOf(document))
      if (isLocal(href))
        Object.assign(this.local, { count: this.local.count + 1, example: this.local.example || href });
    if (this.stored.had(collection, document)) return void this.tally.count({ collection }, 'unchanged');
    assertAddressable(id);
    const action = this.stored.hadId(collection, id) ? 'updated' : 'created';
    return { action, collection, id, location: node.location, json: jsonOf(node, document) };
  }

  private async putCollection(node: Node): Promise<void> {
    const id = idOf(node);
    const subject = { location: node.location };
    if (this.own.has(id))
      return this.tally.fail(
        subject,
        new InputError(`an earlier Collection has the id ${id} too`, 'Give each its own id.', 'duplicate-id'),
      );
    this.own.add(id);
    try {
      const before = await this.api.document('collections', id);
      if (before) this.stored.note(COLLECTIONS, before);
      const change = this.changeFor(node, COLLECTIONS);
      if (change && this.options.dryRun) this.tally.count(change, change.action);
      else if (change) await this.writer.one(change);
    } catch (error) {
      this.tally.fail(subject, error);
    }
  }

  /** Reads what a Collection holds. That is done after its own update, since a server may fill Items in from it. */
  private async open(collection: string): Promise<void> {
    if (this.obstacles.has(collection)) return;
    this.obstacles.set(collection, undefined);
    try {
      assertAddressable(collection);
      if (!this.stored.hadId(COLLECTIONS, collection)) {
        const isNew = (this.options.dryRun ? this.own : this.confirmer.collections).has(collection);
        if (isNew && !this.writer.hidden.has(collection)) return;
        if (!(await this.api.document('collections', collection)))
          throw new InputError(
            `the API has no Collection ${collection} for it`,
            'Publish that first.',
            'not-published',
          );
      }
    } catch (error) {
      return void this.obstacles.set(collection, error);
    }
    try {
      for await (const item of itemsIn(this.api, collection)) this.stored.note(collection, item);
    } catch (error) {
      this.options.signal?.throwIfAborted();
      this.unlisted.add(collection);
      if (error instanceof Halt) return;
      const { cause, fix } = adviceOf(error);
      this.tally.tell(
        failure(collection, new InputError(`the API cannot list all of this Collection: ${cause}`, fix, 'api-failed')),
      );
    }
  }

  private async changeForItem(node: Node, collection: string): Promise<Change | undefined> {
    const id = idOf(node);
    try {
      this.isWhole &&= node.kind === 'Item' && Boolean(collection) && node.document.id !== undefined;
      if (node.kind !== 'Item')
        throw new InputError(`it is a ${node.kind}, and is linked as an Item`, 'Link it as a child.', 'wrong-kind');
      if (!collection)
        throw new InputError(
          `${id} is in no Collection`,
          'Add it to one, since an API keeps Items by Collection.',
          'not-published',
        );
      this.filled.add(collection);
      if (!this.stored.claim(collection, id))
        throw new InputError(`an earlier Item has the id ${id} too`, 'Give each its own id.', 'duplicate-id');
      await this.open(collection);
      if (this.obstacles.get(collection)) throw this.obstacles.get(collection);
      if (this.unlisted.has(collection) && !this.stored.hadId(collection, id)) {
        const before = await this.api.document(...listOf({ collection }), id);
        if (before) this.stored.note(collection, before);
      }
      return this.changeFor(node, collection);
    } catch (error) {
      const action = this.stored.hadId(collection, id) ? 'updated' : 'created';
      return void this.tally.fail({ action, collection, id, location: node.location }, error);
    }
  }

  private async *batchesOf(contents: Contents): AsyncGenerator<Batch> {
    let batch: Batch = { collection: '', changes: [], bytes: 0 };
    let seen = 0;
    for await (const node of contents.items()) {
      this.options.signal?.throwIfAborted();
      const above = collectionAbove(node);
      const collection = above ? idOf(above) : String(node.document.collection ?? '');
      const change = await this.changeForItem(node, collection);
      if (++seen % ITEMS_PER_REPORT === 0) this.report();
      if (!change) continue;
      if (goesAlone(node.document)) {
        yield { collection, changes: [change], bytes: 0 };
        continue;
      }
      if (batch.collection !== collection || batch.changes.length === BATCH.items || batch.bytes > BATCH.bytes) {
        yield batch;
        batch = { collection, changes: [], bytes: 0 };
      }
      batch.changes.push(change);
      batch.bytes += change.json!.length;
    }
    yield batch;
  }

  private async send({ collection, changes }: Batch): Promise<void> {
    if (this.options.dryRun) for (const change of changes) this.tally.count(change, change.action);
    else await this.writer.many(collection, changes);
    this.report();
  }

  /** The reason not to prune the Items that only the API has. Undefined if there is none. */
  private doubtAbout(collection: string): Advice | undefined {
    if (!this.own.has(collection))
      return {
        code: 'prune-withheld',
        cause: 'what was published does not include the Collection itself, and so may be only some of its Items',
        fix: 'To prune, publish the Collection’s collection.json, or the catalog above it.',
      };
    if (this.buildDoubt) return this.buildDoubt;
    if (!this.isWhole)
      return {
        code: 'prune-withheld',
        cause: 'part of the catalog could not be read',
        fix: 'Restore it, or remove its link.',
      };
    if (!this.filled.has(collection))
      return {
        code: 'prune-withheld',
        cause: 'the catalog has no Items at all in this Collection',
        fix: 'Check that its Items are linked. To empty the Collection, use the API’s own tools.',
      };
    if (this.unlisted.has(collection))
      return { code: 'prune-withheld', cause: 'its listing is not whole', fix: 'Publish again.' };
    if (this.tally.lacking.has(collection))
      return {
        code: 'prune-withheld',
        cause: 'new Items that may replace them are not confirmed',
        fix: 'Publish those first.',
      };
    return undefined;
  }

  private async prune(location: string): Promise<void> {
    const { prune, dryRun, deletable, onWouldDelete } = this.options;
    const agreed = deletable && new Set(deletable.map((item) => JSON.stringify(item)));
    const spared = new Map<string, number>();
    for (const collection of this.own) await this.open(collection);
    await eachAtOnce(this.stored.unclaimed(), async ([collection, id]) => {
      if (!prune && !this.own.has(collection)) return;
      if (!prune || this.doubtAbout(collection)) return void spared.set(collection, (spared.get(collection) ?? 0) + 1);
      if (agreed && !agreed.has(JSON.stringify([collection, id]))) return void this.tally.summary.extra++;
      const change: Change = { action: 'deleted', collection, id, location: `${collection}/${id}` };
      try {
        assertAddressable(id, 'Delete its copy on the server, with the server’s own tools.');
      } catch (error) {
        return this.tally.fail(change, error);
      }
      if (!dryRun) return void (await this.writer.one(change));
      this.tally.count(change, 'deleted');
      onWouldDelete?.([collection, id]);
    });
    for (const [collection, items] of spared) {
      this.tally.summary.extra += items;
      const doubt = prune && this.doubtAbout(collection);
      if (!doubt) continue;
      const cause = `nothing is deleted, though the API has ${count(items, 'other Item')}, since ${doubt.cause}`;
      this.tally.tell(failure(collection, new InputError(cause, doubt.fix, 'prune-withheld')));
    }
    if (prune && this.own.size === 0 && spared.size === 0)
      this.tally.tell(
        warning(location, {
          code: 'prune-withheld',
          cause: 'nothing is pruned, since it includes no Collection',
          fix: 'To prune, publish a Collection’s collection.json, or the catalog above it.',
        }),
      );
  }
}
