import type { Proposal } from '../../../shared/api/messages.ts';
import type { CollectionFields } from '../../../shared/items/collection.ts';
import type { CollectionRecipe } from '../../../shared/recipe/schema.ts';
import type { Source, Store } from '../../../shared/recipe/source-schema.ts';
import type { Job, ReadJob } from './job.ts';
import type { ListSetting } from './listing.ts';

/** Watches a source's listing for the layout of an archive, so that `init` can propose Collections for it. */
export interface Recogniser {
  note(store: Store, file: { path: string }): void;
  /** Undefined where the listing is not in that layout. `isCutShort` is true for a listing that was stopped early. */
  proposal(isCutShort: boolean): Promise<Proposal | undefined>;
  /** True for a file that the proposed Collections take. */
  takes(path: string): boolean;
  /** The same source, less those files. */
  rest(): Source;
}

/** A way from a collection's recipe to its jobs. */
export interface JobSource {
  /** The recipe key that chooses this source in a collection, and under which each of its jobs holds what it needs. */
  key?: string;
  /**
   * Lists the jobs without opening a file. `most` lets a source stop early if it must see every file before it gives a
   * job.
   */
  jobs(collection: CollectionRecipe, setting: ListSetting, most?: number): AsyncGenerator<Job>;
  /** A job of an earlier build as it is now, where that takes more than looking at its files again. */
  refresh?(job: Job): Promise<Job>;
  /** Makes a job's Item draft, where that is not done by opening its files. */
  read?(job: Job, collection: string): Promise<ReadJob>;
  recogniser?(source: Source): Promise<Recogniser>;
  /** What the source knows of the Collection beyond what the Items tell. */
  collectionFields?(collection: CollectionRecipe): Promise<CollectionFields>;
}
