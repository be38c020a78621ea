import path from 'node:path';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { makeCollection, Span, type Reach } from '../../shared/stac/collection.ts';
import { collectionPath, itemLink } from '../../shared/stac/layout.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { Appender, linesOf } from './lines.ts';
import type { Output } from './output.ts';

const END_OF_LINKS = '\n  ]\n}\n';

/** Gathers a Collection's extent in memory and its Item links on disk. */
export class CollectionWriter {
  readonly span = new Span();
  private readonly ids: Appender;

  constructor(
    readonly collection: CollectionRecipe,
    private readonly scratch: string,
  ) {
    this.ids = new Appender(path.join(scratch, `${collection.id}.ids`));
  }

  add(id: string, reach: Reach): void {
    this.span.add(reach);
    this.ids.add(`${id}\n`);
  }

  async write(output: Output): Promise<void> {
    this.ids.close();
    const { hrrr } = this.collection;
    const fields =
      hrrr &&
      (await import('../hrrr/collection.ts')).hrrrFields(hrrr, [`${hrrr.start}T00:00:00Z`, `${hrrr.end}T23:00:00Z`]);
    const draft = new Appender(path.join(this.scratch, `${this.collection.id}.draft`));
    draft.add(serialise(makeCollection(this.collection, this.span, fields)).slice(0, -END_OF_LINKS.length));
    for (const [id] of linesOf(this.ids.file)) draft.add(`,\n    ${JSON.stringify(itemLink(id))}`);
    draft.add(END_OF_LINKS);
    draft.close();
    await output.write(collectionPath(this.collection.id), { file: draft.file });
  }

  close(): void {
    this.ids.abandon();
  }
}
