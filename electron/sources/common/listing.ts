import type { LeftOut } from '../../../shared/api/messages.ts';
import type { Problem } from '../../../shared/problem.ts';
import type { DataKind } from '../../../shared/recipe/item-schema.ts';
import type { CollectionRecipe } from '../../../shared/recipe/schema.ts';
import type { ChunkOptions, Source, Store } from '../../../shared/recipe/source-schema.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import type { ArchiveStorage } from '../../storage/archive/archive-storage.ts';
import type { FileEntry, Storage } from '../../storage/common/storage.ts';

/** A part of a source that is listed on its own. No two overlap. */
export interface Split {
  folder: string;
  /**
   * False when the split holds only the files directly in the folder, because the subfolders are splits of their own.
   */
  isDeep: boolean;
  /** The folder from which depths and prefixes count. */
  base: string;
  /** Present where the split is the members of this one archive. */
  archive?: FileEntry;
}

/** A place that could not be listed, or else a file that is there, such as an archive, and has something wrong with it. */
export interface ListedProblem {
  problem: Problem;
  isOfFile?: boolean;
  /** True where the archive was not read, although the problem is only a warning. */
  isUnread?: boolean;
}

export type Listed = DataFile | ListedProblem;

/** A source's chunk options, and whether its archives are listed as folders. */
export type ListOptions = ChunkOptions & Pick<Source, 'archives'>;

export type SplitLister = (
  store: Store,
  storage: ArchiveStorage,
  split: Split,
  options: ListOptions,
) => AsyncIterable<Listed>;

export interface ListSetting {
  /** Called for each listed file, whether it is accepted or not. */
  onListed?(store: Store, file: DataFile): void;
  onProblem(problem: Problem): void;
  /** Called for each place that could not be listed, after its problem is reported. */
  onGap?(uri: string): void;
  /** Called for each archive that could not be read, or not all of it, after its problem is reported. */
  onUnreadArchive?(uri: string): void;
  /** The other collections of the recipe, whose files this one may leave to them. */
  siblings?: CollectionRecipe[];
  /** Called for each file that no collection takes, and that no rule skips. */
  onLeftOut?(path: string, reason: LeftOut['reason']): void;
  /** Takes the place of the recipe's table, and hears the names by which each Item's row is looked for. */
  onRowSought?(names: string[]): undefined;
  /** True for a file that is no input, whatever its name. */
  ignores?(storage: Storage, file: DataFile): Promise<boolean> | boolean;
  /** True for a file that is wanted though it is older than the source's `since`. */
  takesOlder?(store: Store, file: DataFile): boolean;
  /** A further test, applied before `limit` counts. */
  accepts?(file: DataFile, options: ChunkOptions): boolean;
  /** The kinds for which a file's bytes are looked at, before `accepts`, where its name does not decide. */
  include?: readonly DataKind[];
  /** True for a file that is not worth that look, since it has another use. */
  isSpokenFor?(store: Store, file: DataFile, uri: string): boolean;
  /** True for a file that this collection's pattern keeps from the siblings that take the rest. */
  claims?(store: Store, file: DataFile): boolean;
  /** True for a file of an Item of the last build. It stays data while it is blank, as a stopped copy leaves it. */
  wasCatalogued?(store: Store, file: DataFile): boolean;
  /** True for such a file that was no companion. It stays data whatever it holds, so that its Item is not dropped unsaid. */
  wasData?(store: Store, file: DataFile): boolean;
  /** Lists a split somewhere else than in this process. */
  lister?: SplitLister;
  signal?: AbortSignal;
}
