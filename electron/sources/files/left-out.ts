import type { LeftOut } from '../../../shared/api/messages.ts';
import { rulingFor } from '../../../shared/items/asset-rules.ts';
import type { DataKind, ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { archiveKindOf } from '../../../shared/stac/archives.ts';
import { companionKind, extensionOf } from '../../../shared/values/file-kinds.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { possibleKindOf } from '../../formats/look.ts';
import { kindOf } from '../../formats/names.ts';
import { isSidecar } from '../../formats/sidecars.ts';
import type { ListSetting } from '../common/listing.ts';
import { isRaster } from './accepts.ts';
import type { Found } from './list-collection.ts';
import { nameReader } from './name-reader.ts';

/** GDAL leaves this beside a gzipped file when it opens a member's href. */
const GDAL_NOTE = /\.t?gz\.properties$/i;

export type Passed = Pick<Found, 'store' | 'file' | 'uri' | 'options'>;

/** The kind that `item.include` lacks for a file to be taken, or to be looked at. */
export function reasonFor(file: DataFile, include: readonly DataKind[] = []): LeftOut['reason'] {
  if (archiveKindOf(file.path)) return 'archives';
  const kind = kindOf(file) ?? possibleKindOf(file);
  return kind && !include.includes(kind) ? kind : 'kind';
}

/**
 * Returns a callback for each file that a collection does not read, which counts the file unless another collection
 * reads it, or looks at its bytes and so can tell better.
 */
export function leftOutCounter({
  onLeftOut,
  siblings = [],
  include,
  claims,
}: Pick<ListSetting, 'onLeftOut' | 'siblings' | 'include' | 'claims'>): (passed: Passed) => void {
  const others = siblings.map(({ asset_storage: sources, item = {} }) => ({ sources, item, read: nameReader(item) }));
  return ({ store, file, uri, options }) => {
    if (!onLeftOut || isSidecar(file.path) || GDAL_NOTE.test(file.path)) return;
    const reason = reasonFor(file, include);
    const near = others.filter(({ sources }) => sources.some((source) => uri.startsWith(source.uri)));
    const readers = near.filter(({ read }) => read?.(store, file.path));
    const isClaimed = claims?.(store, file) || readers.some(({ item }) => item.takes === 'matching');
    const includes = ({ include: kinds }: ItemRecipe): boolean =>
      isRaster(file, options, kinds) || Boolean(kinds?.some((kind) => kind === reason));
    // A pattern that fits a file of a kind that its collection lacks keeps that file from the others, and yet drops it.
    const keeps = ({ item, read }: (typeof others)[number]): boolean => {
      const named = { path: file.path, names: read!(store, file.path)!.names };
      const { isNamed, skip } = rulingFor(item.assets ?? [], named, extensionOf(file.path));
      return (
        reason === 'kind' ||
        includes(item) ||
        Boolean(isNamed || skip || companionKind(file.path) || item.made_by_tasks)
      );
    };
    const hasHome =
      readers.some(keeps) ||
      near.some(({ item }) => item.takes !== 'matching' && !(item.takes === 'rest' && isClaimed) && includes(item));
    if (!hasHome) onLeftOut(file.path, reason);
  };
}
