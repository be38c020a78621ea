import { failure, InputError, type Problem } from '../../shared/problem.ts';
import { copyNameOf } from '../../shared/publish/place-item.ts';
import { isMember } from '../../shared/stac/archives.ts';
import { assetsOf } from '../../shared/stac/document.ts';
import { ENDS_RELATIVE_HREF } from '../../shared/stac/hrefs.ts';
import type { Located } from '../datasets/dataset.ts';
import { copyNameAt, leaveOutEmptied, packingsOf } from '../documents/packings.ts';
import { folderOf, inside, type Reader } from '../documents/reader.ts';
import type { Node } from '../documents/tree.ts';
import { checksumOf } from '../items/extras.ts';
import { fileNamedBy, lookUp } from '../sources/files/named-file.ts';
import { withTrueSize } from '../storage/common/storage.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import { homeOf } from './arrange.ts';

export interface AssetMove {
  /** The owners, each with the keys to move, or undefined for all. */
  owners: Iterable<[Node, string[] | undefined]>;
  copies: boolean;
  subfolder?: string;
  /** Points at a different file that is already there, instead of refusing. */
  ignoresConflicts?: boolean;
}

export interface Transfer {
  from: Located;
  source: string;
  target: string;
  /** True when the target already holds the same bytes. */
  isThere: boolean;
  /** True for a member of an archive, and for its sidecars. */
  isUnpacked: boolean;
}

type Placing = Omit<Transfer, 'isThere'>;

export interface AssetPlan {
  transfers: Transfer[];
  moved: Map<Node, Map<string, string>>;
}

export async function locate(reader: Reader, location: string): Promise<Located | undefined> {
  const { store, name } = parentOf(reader.storeOf(await reader.settled(location)));
  const storage = await openStorage(store);
  const file = await storage.stat(name);
  return file && { storage, file: await withTrueSize(storage, file) };
}

export const areAlike = async (a: Located, b: Located): Promise<boolean> =>
  a.file.size === b.file.size && (await checksumOf(a)) === (await checksumOf(b));

/** Why an asset that is no file keeps its href. */
async function whyLeft({ reader, document }: Node, key: string, source: string): Promise<InputError> {
  const stays = `so “${key}” of ${document.id} still points there`;
  const found = await fileNamedBy(reader.storeOf(source)).catch(() => undefined);
  return found?.file.isFolder
    ? new InputError(
        `it is a folder, and only files are copied, ${stays}`,
        'Build with --copy-assets, which copies folders too.',
        'wrong-kind',
      )
    : new InputError(`it does not exist, ${stays}`, 'Restore the file, or correct the href.', 'not-found');
}

/** A member's sidecars, with their places beside its copy. Left in the archive, they would be out of every reader's reach. */
async function sidecarsOf({ from, target, isUnpacked }: Placing): Promise<Placing[]> {
  const { storage, file } = from;
  const sidecars = isUnpacked ? ((await lookUp(storage, file.path))?.sidecars ?? []) : [];
  return Promise.all(
    sidecars.map(async (sidecar) => ({
      from: { storage, file: await withTrueSize(storage, sidecar) },
      source: storage.uriOf(sidecar.path),
      target: inside(folderOf(target), copyNameOf(sidecar.path)),
      isUnpacked,
    })),
  );
}

/**
 * Finds where each asset goes, and every conflict, before any file is touched. Members of archives are unpacked, and
 * their owners lose the asset that names the archive.
 */
export async function planAssets(
  { owners, subfolder, ignoresConflicts }: AssetMove,
  destination: Reader,
  onProblem: (problem: Problem) => void,
): Promise<AssetPlan> {
  const [planned, moved] = [new Map<string, Transfer>(), new Map<Node, Map<string, string>>()];
  const transfers: Transfer[] = [];
  const plan = async (placing: Placing): Promise<void> => {
    const { from, source, target } = placing;
    const rival = planned.get(target.toLowerCase())?.from ?? (await locate(destination, target));
    const isThere = rival !== undefined && (await areAlike(from, rival));
    if (rival && !isThere && !ignoresConflicts)
      throw new InputError(
        `${target} would take both ${source} and a different file`,
        'Rename one of them. Nothing has been changed.',
        'already-exists',
      );
    if (!rival || isThere) transfers.push({ ...placing, isThere });
    if (!rival) planned.set(target.toLowerCase(), transfers.at(-1)!);
  };
  for (const [node, keys] of owners) {
    const packings = packingsOf(node);
    for (const [key, { href }] of assetsOf(node.document).filter(([each]) => keys?.includes(each) ?? true)) {
      // A table is part of the catalog, and goes with its Collection.
      if (node.tables?.some(({ asset }) => asset === key)) continue;
      if (packings.has(key)) continue;
      const source = await node.reader.settled(node.reader.resolve(node.location, href));
      const isInPlace = !subfolder && folderOf(source) === homeOf(node);
      const plain = (await copyNameAt(node.reader, source)).replace(/[\\/]|^\.+$/g, '_');
      const name = isInPlace ? plain : plain.replace(ENDS_RELATIVE_HREF, '_');
      const target = inside(homeOf(node), ...(subfolder ? [subfolder] : []), name);
      if (source !== target) {
        const from = await locate(node.reader, source).catch((error: unknown) => failure(source, error));
        if (!from || 'severity' in from) {
          onProblem(from ?? failure(source, await whyLeft(node, key, source)));
          continue;
        }
        const placing = { from, source, target, isUnpacked: isMember(source) };
        for (const each of [placing, ...(await sidecarsOf(placing))]) await plan(each);
      }
      moved.set(node, (moved.get(node) ?? new Map<string, string>()).set(key, target));
    }
    leaveOutEmptied(node.document.assets!, packings, (key) => Boolean(moved.get(node)?.has(key)));
  }
  return { transfers, moved };
}
