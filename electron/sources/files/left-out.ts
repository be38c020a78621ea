import type { LeftOut } from '../../../shared/api/messages.ts';
import type { DataKind } from '../../../shared/recipe/item-schema.ts';
import { archiveKindOf } from '../../../shared/stac/archives.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { possibleKindOf } from '../../formats/look.ts';
import { kindOf } from '../../formats/names.ts';
import { isSidecar } from '../../formats/sidecars.ts';
import type { ListSetting } from '../common/listing.ts';
import { isRaster } from './accepts.ts';
import type { Found } from './list-collection.ts';
import { nameReader } from './name-reader.ts';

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
}: Pick<ListSetting, 'onLeftOut' | 'siblings' | 'include'>): (passed: Passed) => void {
  const others = siblings.map(({ asset_storage: sources, item = {} }) => ({ sources, item, read: nameReader(item) }));
  return ({ store, file, uri, options }) => {
    if (!onLeftOut || isSidecar(file.path)) return;
    const reason = reasonFor(file, include);
    const hasHome = others.some(
      ({ sources, item, read }) =>
        sources.some((source) => uri.startsWith(source.uri)) &&
        (read?.(store, file.path) ||
          (item.takes !== 'matching' &&
            (isRaster(file, options, item.include) || item.include?.some((kind) => kind === reason)))),
    );
    if (!hasHome) onLeftOut(file.path, reason);
  };
}
