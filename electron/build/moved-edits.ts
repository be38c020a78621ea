import { isSame } from '../../shared/merge/align.ts';
import { isObject } from '../../shared/stac/document.ts';

type Patch = Record<string, unknown>;

/** An Item that has files of an earlier one, with the present key of each such file by its earlier key. */
export interface Heir {
  id: string;
  keys: Map<string, string>;
}

/** What became of an Item. The first heir has its first file, if any has. */
export interface Succession {
  /** The keys of the earlier Item's files. */
  keys: string[];
  heirs: Heir[];
}

function agree(a: unknown, b: unknown): boolean {
  if (a === undefined || b === undefined) return true;
  return isObject(a) && isObject(b) ? Object.keys(a).every((key) => agree(a[key], b[key])) : isSame(a, b);
}

function joined(a: unknown, b: unknown): unknown {
  if (!isObject(a) || !isObject(b)) return a === undefined ? b : a;
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((key) => [key, joined(a[key], b[key])]));
}

const withAssets = (patch: Patch, assets: [string, unknown][]): Patch =>
  assets.length > 0 ? { ...patch, assets: Object.fromEntries(assets) } : patch;

/**
 * What each heir takes of a patch, and what none can. A change to a file's asset goes where that file went, a new id to
 * the first heir alone, and the rest to every heir.
 */
function sharesOf(patch: Patch, { keys, heirs }: Succession): { shares: [string, Patch][]; rest: Patch } {
  if (heirs.length === 0) return { shares: [], rest: patch };
  const { id, ...common } = patch;
  const assets = isObject(common.assets) ? Object.entries(common.assets) : [];
  if (assets.length > 0) delete common.assets;
  const keyIn = (heir: Heir, key: string): string | undefined => (keys.includes(key) ? heir.keys.get(key) : key);
  return {
    shares: heirs.map((heir, at) => [
      heir.id,
      withAssets(
        at === 0 && id !== undefined ? { id, ...common } : common,
        assets.flatMap(([key, change]): [string, unknown][] => (keyIn(heir, key) ? [[keyIn(heir, key)!, change]] : [])),
      ),
    ]),
    rest: withAssets(
      {},
      assets.filter(([key]) => !heirs.some((heir) => keyIn(heir, key))),
    ),
  };
}

/**
 * Edits or overrides under the ids that their Items have now. None is dropped: one whose files are in no Item, or that
 * contradicts another for the same Item, stays under a key that is no Item's id, and so is reported.
 */
export function movedById<T extends object>(
  byId: Record<string, T> | undefined,
  successions: Map<string, Succession>,
  isItem: (id: string) => boolean,
): Record<string, T> | undefined {
  if (!byId) return undefined;
  const moved = new Map<string, unknown>();
  const [unknown, homeless]: [string, Patch][][] = [[], []];
  const place = (id: string, patch: Patch): boolean =>
    agree(moved.get(id), patch) && Boolean(moved.set(id, joined(moved.get(id), patch)));
  for (const [id, patch] of Object.entries(byId) as [string, Patch][]) {
    const succession = successions.get(id);
    if (!succession) {
      unknown.push([id, patch]);
      continue;
    }
    const { shares, rest } = sharesOf(patch, succession);
    // An empty override still sets its Item apart from the Collection's settings.
    const isWanted = (share: Patch): boolean => Object.keys(share).length > 0 || Object.keys(patch).length === 0;
    const refused = shares.filter(([heir, share]) => isWanted(share) && !place(heir, share));
    if (refused.length > 0 || shares.length === 0) homeless.push([id, patch]);
    else if (Object.keys(rest).length > 0) homeless.push([id, rest]);
  }
  for (const [id, patch] of [...unknown.filter((entry) => !place(...entry)), ...homeless]) {
    let key = id;
    // An id holds no space.
    for (let count = 1; moved.has(key) || isItem(key); count++) key = `${id} (${count})`;
    moved.set(key, patch);
  }
  return Object.fromEntries(moved) as Record<string, T>;
}
