import { partsIn } from '../values/pattern.ts';
import { withParts } from '../values/template.ts';
import type { ItemRecipe } from './item-schema.ts';
import type { KeyPath } from './unknown-keys.ts';

/** Each use of a name part that no pattern has: the key path under `item`, and the message. */
export function unknownParts({ pattern, group = [], id, assets = [] }: ItemRecipe): [KeyPath, string][] {
  const inTemplate = (template = ''): string[] => {
    const found: string[] = [];
    try {
      withParts(template, (part) => (found.push(part), ''));
    } catch {
      // A template that is not closed is reported with the expressions.
    }
    return found;
  };
  const uses: [KeyPath, string[]][] = [
    [['group'], group],
    [['id'], inTemplate(id)],
    ...assets.flatMap(({ where = {}, key }, i): [KeyPath, string[]][] => [
      [['assets', i, 'where'], Object.keys(where)],
      [['assets', i, 'key'], inTemplate(key).filter((part) => part !== 'key')],
    ]),
  ];
  const known = partsIn(pattern);
  return uses.flatMap(([path, parts]) =>
    parts
      .filter((part) => !known.includes(part))
      .map((part): [KeyPath, string] => [
        path,
        `the pattern has no part {${part}}${known.length > 0 ? `, only ${known.join(', ')}` : ''}`,
      ]),
  );
}

/** As `unknownParts`, with the setting named in each message. That message is also the fault's key in `origins`. */
export const faultsOfParts = (item: ItemRecipe): [KeyPath, string][] =>
  unknownParts(item).map(([path, fault]) => [path, `${path.join('.')}: ${fault}`]);
