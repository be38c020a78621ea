import { Document, isMap, isScalar, visit, type Scalar, type YAMLMap } from 'yaml';
import type { Proposal, Recognised } from '../../shared/api/messages.ts';
import { count } from '../../shared/format.ts';
import { portable } from '../recipe/files.ts';

const COMMENTS: Record<string, string | undefined> = {
  preset: 'Any key added here extends the preset. `stacsmith presets NAME` prints it.',
  pattern: 'How the files are named. {asset} is what differs between the files of one Item.',
  parts: 'What each part of a name looks like. Expressions read it as name.PART.',
  group: 'Files that agree on these parts are one Item.',
  footprint_asset: 'The asset whose valid pixels give the footprint.',
  properties: 'The same in every Item.',
  proposed: 'A table or a constant outranks these. Take a setting off the list if you rewrite it.',
  computed: 'Worked out for each Item, in JSONata.',
  assets: 'Each rule that fits a file applies. It can give a key, a title, roles, bands and classes.',
};
/** The keys whose values are written on one line, in YAML's flow style. */
const FLOW_STYLE_KEYS = new Set<unknown>([
  'group',
  'match',
  'keys',
  'roles',
  'band',
  'instruments',
  'values',
  'proposed',
]);
/** The keys whose lists are written with one entry to a line. */
const LISTED_BY_LINE = new Set<unknown>(['bands', 'classes', 'links', 'providers']);
/** The asset keys that a summary names, which keeps the summary to about a line. */
const ASSETS_NAMED = 8;

export function describeFound({ title, preset, items, assets, guesses, unexplained }: Recognised): string[] {
  const named = assets.slice(0, ASSETS_NAMED).join(', ') + (assets.length > ASSETS_NAMED ? '…' : '');
  return [
    `${title}${preset ? ` (preset ${preset})` : ''}: ${count(items, 'Item')}, with ${count(assets.length, 'asset')} (${named}).`,
    ...guesses.map((guess) => `  Guessed: ${guess}`),
    ...(unexplained.length > 0 ? [`  Not explained, and so left out: ${unexplained.join(', ')}.`] : []),
  ];
}

/** A proposal as the commented YAML of a recipe in `folder`. */
export function recipeTextOf({ recipe, found }: Proposal, folder: string): string {
  const document = new Document(portable(recipe, folder), { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      const name = (key as Scalar).value;
      const nodes = FLOW_STYLE_KEYS.has(name)
        ? [value]
        : LISTED_BY_LINE.has(name)
          ? ((value as YAMLMap).items ?? [])
          : [];
      for (const node of nodes) if (!isScalar(node)) (node as YAMLMap).flow = true;
    },
  });
  found.forEach((each, at) => {
    const collection = document.getIn(['collections', at]) as YAMLMap;
    const item = collection.get('item');
    collection.commentBefore = describeFound(each)
      .map((line) => ` ${line}`)
      .join('\n');
    for (const { key } of [...collection.items, ...(isMap(item) ? item.items : [])]) {
      const comment = COMMENTS[String((key as Scalar).value)];
      if (comment) (key as Scalar).commentBefore = ` ${comment}`;
    }
  });
  return document.toString({ lineWidth: 0, singleQuote: true, flowCollectionPadding: false });
}
