import type { Advice } from '../problem.ts';
import type { Publishing } from '../recipe/export-schema.ts';

/** Each export option that is given, and that the others leave with no effect. */
export function unusedOptionsOf(options: Publishing = {}): Advice[] {
  const { catalog_type: type = 'SELF_CONTAINED', format = ['tree'] } = options;
  const unused = (key: keyof Publishing, isUnused: unknown, cause: string, fix: string): Advice[] =>
    options[key] && isUnused ? [{ code: 'ignored-key', setting: `export.${key}`, cause, fix }] : [];
  return [
    ...unused(
      'asset_base_url',
      options.copy_assets,
      'the public base URL of assets is not used, since assets are copied and linked inside the catalog',
      'Stop copying assets, or remove that URL. For absolute links to the copies, choose an absolute published catalog and give its URL.',
    ),
    // A table's rows have absolute hrefs in a catalog of any type.
    ...unused(
      'publish_url',
      type === 'SELF_CONTAINED' && format.every((each) => each === 'tree'),
      'the catalog’s published URL is not used, since a self-contained catalog has only relative links',
      'Choose a published catalog type, or remove that URL.',
    ),
    ...unused(
      'subcatalogs',
      !options.layout,
      'no subcatalog is made, since there is no layout to give folders',
      'Give a layout such as ${year}/${month}.',
    ),
  ];
}
