import type { Advice } from '../problem.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';

/** By an Item's own id, which is the one that its files give, the other id that its edit gives it. */
export type Renames = Map<string, string>;

/** By an Item's own id, why it cannot have the id that its edit gives it. */
export type RefusedIds = Record<string, Advice>;

export function renamesOf({ edits = {} }: ItemRecipe = {}): Renames {
  return new Map(
    Object.entries(edits).flatMap(([own, { id }]) => (typeof id === 'string' && id !== own ? [[own, id]] : [])),
  );
}

function takenId(own: string, wanted: string, rival: string): Advice {
  const how = rival === wanted ? 'another Item has' : `differs only in case from another Item’s, “${rival}”`;
  return {
    code: 'duplicate-id',
    setting: 'item.edits',
    field: 'id',
    item: own,
    cause: `the edit of ${own} gives it the id “${wanted}”, which ${how}`,
    fix: 'Choose another id for it under edits, or remove that edit.',
  };
}

/**
 * The renames that would give two Items one id, or ids that share a file on a disk that ignores case. An Item that
 * keeps its own id comes before any rename, and an earlier rename before a later one. `ids` are the own ids of all of
 * the Collection's Items, of which only those that matter are held.
 */
export async function refusedAmong(renames: Renames, ids: AsyncIterable<string>): Promise<RefusedIds> {
  const wantedKeys = new Set([...renames.values()].map((id) => id.toLowerCase()));
  const renamed = new Set<string>();
  const kept = new Map<string, string>();
  for await (const id of ids) {
    if (renames.has(id)) renamed.add(id);
    else if (wantedKeys.has(id.toLowerCase())) kept.set(id.toLowerCase(), id);
  }
  const refused = new Map<string, Advice>();
  // A refused Item holds on to its own id, which may refuse another in turn.
  for (let before = -1; before < refused.size;) {
    before = refused.size;
    const taken = new Map(kept);
    for (const [own, wanted] of renames) {
      if (!renamed.has(own) || refused.has(own)) continue;
      const rival = taken.get(wanted.toLowerCase());
      if (rival === undefined) taken.set(wanted.toLowerCase(), wanted);
      else {
        refused.set(own, takenId(own, wanted, rival));
        kept.set(own.toLowerCase(), own);
      }
    }
  }
  return Object.fromEntries(refused);
}
