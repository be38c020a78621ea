/** Tells what a user supplied from what was proposed, and lays the first over another proposal. */
import { isSame } from '../../shared/merge/align.ts';
import type { AssetRule } from '../../shared/recipe/asset-schema.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { hasUsualId } from '../../shared/recipe/name-parts.ts';
import { isProposed, valueAt } from '../../shared/recipe/precedence.ts';

/** The keys that say how names are read, which is what a new description is asked to replace. */
const NAMING = ['pattern', 'parts', 'group', 'takes', 'proposed'];
/** The keys that a proposal fills by property, entry by entry, and whole. It sets no others but `include`. */
const BY_PROPERTY = ['properties', 'computed'] as const;
const LISTS = ['assets', 'links', 'extensions'] as const;
const SINGLE = ['id', 'footprint_asset', 'incomplete', 'centroid', 'file_size', 'checksum'] as const;

/** The recipe less its keys that hold nothing. */
export function tidied(item: object): ItemRecipe {
  const holds = (value: unknown): boolean => typeof value !== 'object' || Object.keys(value!).length > 0;
  // An empty footprint_asset has a meaning: it leaves the footprint to `geometry`.
  return Object.fromEntries(
    Object.entries(item).filter(([key, value]) => value !== undefined && (key === 'footprint_asset' || holds(value))),
  );
}

/**
 * What a recipe says that none of the proposals does, apart from how names are read. Its own `proposed` list settles
 * that for its properties. A recipe without one is compared.
 */
export function suppliedIn(item: ItemRecipe, proposals: ItemRecipe[]): ItemRecipe {
  const isOffered = (setting: string): boolean =>
    proposals.some((proposal) => isSame(valueAt(proposal, setting), valueAt(item, setting)));
  const supplied: Record<string, unknown> = { ...item };
  for (const key of NAMING) delete supplied[key];
  for (const key of SINGLE) if (isOffered(key)) delete supplied[key];
  if (hasUsualId(item)) delete supplied.id;
  for (const key of LISTS)
    supplied[key] = item[key]?.filter(
      (entry) => !proposals.some((proposal) => proposal[key]?.some((other) => isSame(entry, other))),
    );
  for (const key of BY_PROPERTY)
    supplied[key] = Object.fromEntries(
      Object.entries(item[key] ?? {}).filter(
        ([name]) => !(item.proposed ? isProposed(item, `${key}.${name}`) : isOffered(`${key}.${name}`)),
      ),
    );
  return tidied(supplied);
}

const filesOfRule = ({ match, keys, where, key }: AssetRule): unknown => [match, keys, where, key];

/** The app edits a proposed rule in place, and so that is where the rule goes back. Other rules come last, and win. */
function rulesWith(proposed: AssetRule[] = [], supplied: AssetRule[] = []): AssetRule[] {
  const twins = proposed.map((rule) => supplied.find((own) => isSame(filesOfRule(own), filesOfRule(rule))));
  return [
    ...proposed.map((rule, at) => ({ ...rule, ...twins[at] })),
    ...supplied.filter((own) => !twins.includes(own)),
  ];
}

/** A proposal with all that was supplied, which outranks it. */
export function withSupplied(proposal: ItemRecipe, supplied: ItemRecipe): ItemRecipe {
  return tidied({
    ...proposal,
    ...supplied,
    properties: { ...proposal.properties, ...supplied.properties },
    computed: { ...proposal.computed, ...supplied.computed },
    proposed: proposal.proposed?.filter((setting) => valueAt(supplied, setting) === undefined),
    assets: rulesWith(proposal.assets, supplied.assets),
    links: [...(proposal.links ?? []), ...(supplied.links ?? [])],
    extensions: [...new Set([...(proposal.extensions ?? []), ...(supplied.extensions ?? [])])],
    include: [...new Set([...(supplied.include ?? []), ...(proposal.include ?? [])])],
  });
}
