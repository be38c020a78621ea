import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { failure, InputError, warning, type Problem } from '../../shared/problem.ts';
import type { ItemFile } from '../../shared/publish/place-item.ts';
import { folderOf, type Site } from '../../shared/publish/site.ts';
import { reachOf } from '../../shared/stac/collection.ts';
import { factsOf } from '../../shared/stac/digest.ts';
import { assetsOf, type StacDocument } from '../../shared/stac/document.ts';
import { mergeExtended, sidecarNameOf } from '../../shared/stac/extended.ts';
import { hrefFrom, isUrl } from '../../shared/stac/hrefs.ts';
import { collectionPath, link } from '../../shared/stac/layout.ts';
import type { Job } from '../pipeline/jobs.ts';
import type { Done } from '../pipeline/run-jobs.ts';
import { openStorage } from '../storage/open.ts';
import { download } from '../storage/storage.ts';
import { ndjsonLine } from '../tables/ndjson.ts';
import { limiter } from '../util/streams.ts';
import type { Member } from './collection-writer.ts';
import { ForeignFile, type Output } from './output.ts';
import type { Made } from '../pipeline/work.ts';

/** Each copy passes through the scratch folder. */
const copying = limiter(4);

/** Writes Items and the files beside them. */
export class ItemWriter {
  written = 0;

  constructor(
    private readonly output: Output,
    private readonly site: Site,
    private readonly scratch: string,
    /** Listed files never share an id, but the Items of tasks may. */
    private readonly checksIds: boolean,
  ) {}

  /** Returns the Items that now stand for the job. Problems are added to the outcome. */
  async write(collection: string, { job, outcome: { items, problems } }: Done): Promise<Member[]> {
    const members: (Member | undefined)[] = [];
    if (items) for (const item of items) members.push(await this.writeOne(collection, job, item, problems));
    // A file that cannot be read today must not take its Item out of a published catalog.
    else if (members.push(await this.keep(collection, job.id)) && members[0])
      problems.push(
        warning(job.assets[0].uri, {
          cause: 'its Item from the last build is kept',
          fix: 'Remove the file to remove the Item.',
        }),
      );
    return members.filter((member) => member !== undefined);
  }

  private async writeOne(collection: string, job: Job, item: Made, problems: Problem[]): Promise<Member | undefined> {
    if (this.checksIds && !this.output.claim(`${collection}/${item.id}`.toLowerCase()))
      return void problems.push(
        failure(
          job.assets[0].uri,
          new InputError(`its tasks made a second Item with the id ${item.id}`, 'Give each its own id.'),
        ),
      );
    try {
      for (const file of item.files) await this.writeBeside(job, file);
      if (!item.place || (await this.output.write(item.place.path, item.text))) this.written++;
    } catch (error) {
      const isOfThisItem = error instanceof ForeignFile || error instanceof CopyFailed;
      if (!isOfThisItem) throw error;
      problems.push(failure(job.assets[0].uri, error));
      if (!(error instanceof ForeignFile && error.wasOurs)) return this.keep(collection, item.id);
    }
    return item;
  }

  private async writeBeside(job: Job, file: ItemFile): Promise<unknown> {
    if ('text' in file) return this.output.write(file.path, file.text);
    const draft = 'local' in file ? file.local : path.join(this.scratch, randomUUID());
    return copying(async () => {
      try {
        if ('base64' in file) fs.writeFileSync(draft, file.base64, 'base64');
        else if ('copyOf' in file) await this.fetch(job, file.copyOf, draft);
        await this.output.write(file.path, { file: draft });
      } finally {
        fs.rmSync(draft, { force: true });
      }
    });
  }

  private async fetch({ store }: Job, source: string, draft: string): Promise<void> {
    try {
      const storage = await openStorage(store);
      const entry = await storage.stat(source);
      if (!entry) throw new InputError('it does not exist', 'Check the source.');
      await download(storage, entry, draft);
    } catch (error) {
      throw error instanceof InputError
        ? new CopyFailed(`${source} cannot be copied: ${error.message}`, error.fix)
        : error;
    }
  }

  private async keep(collection: string, id: string): Promise<Member | undefined> {
    const { layout, subcatalogs, format = ['tree'] } = this.site.options;
    const file = layout
      ? this.output.earlierPath(collection, `${id}.json`)
      : this.site.placeOf({ id }, collection).path;
    const text = file && format.includes('tree') && (await this.output.keep(file));
    if (!file || !text) return undefined;
    const item = JSON.parse(text) as StacDocument;
    const folder = folderOf(file);
    for (const [, { href }] of assetsOf(item))
      await this.output.spare(`${folder}/${decodeURIComponent(href.slice(href.lastIndexOf('/') + 1))}`);
    const sidecar = await this.output.keep(`${folder}/${sidecarNameOf(id)}`);
    const whole = sidecar ? mergeExtended(item, JSON.parse(sidecar) as StacDocument) : item;
    const absolute = (href: string): string =>
      isUrl(href) || href.startsWith('/')
        ? href
        : href.startsWith('./')
          ? this.site.published(folder) + href.slice(1)
          : hrefFrom(undefined, path.resolve(this.site.location!, folder, decodeURIComponent(href)));
    const assets = Object.fromEntries(
      assetsOf(whole).map(([key, asset]) => [key, { ...asset, href: absolute(asset.href) }]),
    );
    const row =
      format.length > 1
        ? ndjsonLine({ ...whole, assets, links: [link('collection', this.site.published(collectionPath(collection)))] })
        : undefined;
    const above = folderOf(folder);
    const parent = subcatalogs && above.includes('/') ? `${above}/catalog.json` : collectionPath(collection);
    return { ...reachOf(item), facts: factsOf(item), place: { path: file, parent }, row };
  }
}

class CopyFailed extends InputError {}
