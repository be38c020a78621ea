import { Option, type Command } from 'commander';
import { count } from '../../../shared/format.ts';
import { failure, InputError } from '../../../shared/problem.ts';
import { CATALOG_TYPES, type CatalogType } from '../../../shared/recipe/export-schema.ts';
import { attach, flatten, intoSubcatalogs, Places } from '../../edit/arrange.ts';
import type { AssetMove } from '../../edit/move-assets.ts';
import { folderOf } from '../../documents/reader.ts';
import { catalogTypeOf, collectionAbove, itemsOf, walk, type Node } from '../../documents/tree.ts';
import { outputOf } from '../common/source-flags.ts';
import { PARENTS, verb, type Call } from '../common/verb.ts';
import { wasInterrupted } from '../../edit/unfinished.ts';

const everyAsset = (root: Node): AssetMove['owners'] => [...walk(root)].map((node) => [node, undefined]);

async function save({ reporter }: Call, root: Node, move?: AssetMove | false): Promise<void> {
  const written = await (await import('../../edit/save.ts')).saveInPlace(root, reporter.onProblem, move || undefined);
  reporter.say(`${count(written, 'document')} written.`);
}

async function copy({ args: [source, destination], flags, reporter, open }: Call): Promise<void> {
  const root = await open(source, PARENTS, { remembers: false });
  const [{ current }, { saveCopy }] = await Promise.all([
    import('../../documents/migrate.ts'),
    import('../../edit/save.ts'),
  ]);
  // Items go first, while an old Collection still holds their shared properties.
  for (const node of [...walk(root)].reverse()) {
    if (flags.mergeExtended)
      await (
        await import('../../edit/from-rasters.ts')
      )
        .mergeSidecar(node)
        .catch((error: unknown) => reporter.onProblem(failure(node.location, error)));
    node.document = current(node.document, collectionAbove(node)?.document);
  }
  const published = flags.publishLocation as string | undefined;
  const type =
    (flags.catalogType as CatalogType | undefined) ??
    (published && catalogTypeOf(root) === 'SELF_CONTAINED' ? 'RELATIVE_PUBLISHED' : catalogTypeOf(root));
  await saveCopy(
    root,
    outputOf(destination, flags),
    { type, published },
    Boolean(flags.copyAssets),
    reporter.onProblem,
  );
  reporter.print(root.target);
}

async function add(call: Call): Promise<void> {
  const {
    args: [source, target],
    flags,
    open,
  } = call;
  const [item, root, { adopt, findCollection, updateExtentsAbove }] = [
    await open(source, ['Item']),
    await open(target, PARENTS),
    await import('../../edit/edits.ts'),
  ];
  const twin = itemsOf(root).find(({ document }) => document.id === item.document.id);
  if (twin)
    throw new InputError(
      `${target} already has an Item with the id ${item.document.id}, in ${twin.location}`,
      'Change the id, or use merge.',
    );
  adopt(item, findCollection(root, flags.collection as string | undefined), new Places(walk(root)));
  updateExtentsAbove([item]);
  await save(call, root, Boolean(flags.moveAssets) && { owners: everyAsset(item), copies: false });
}

async function merge(call: Call): Promise<void> {
  const { args, flags, open } = call;
  const [source, root, { findCollection, mergeItems, updateExtentsAbove }] = [
    await open(args[0], PARENTS),
    await open(args[1], PARENTS),
    await import('../../edit/edits.ts'),
  ];
  const [target, places, ignoresConflicts] = [
    findCollection(root, flags.collection as string | undefined),
    new Places(walk(root)),
    Boolean(flags.ignoreConflicts),
  ];
  let owners = everyAsset(source);
  if (flags.asChild) {
    if (target.below.some(({ kind, document }) => kind !== 'Item' && document.id === source.document.id))
      throw new InputError(
        `${target.document.id} already has a child ${source.document.id}`,
        'Change the id, or merge without --as-child.',
      );
    attach(source, target);
    places.inOwnFolder(source, folderOf(target.target), flags.childFolder as string | undefined);
  } else owners = mergeItems(source, target, places, ignoresConflicts || wasInterrupted(root));
  updateExtentsAbove(flags.asChild ? [source] : [...owners].map(([node]) => node));
  await save(call, root, Boolean(flags.moveAssets) && { owners, copies: Boolean(flags.asChild), ignoresConflicts });
}

async function layout(call: Call): Promise<void> {
  const {
    args: [href, template],
    flags,
    open,
  } = call;
  const root = await open(href, PARENTS);
  if (flags.removeExistingSubcatalogs) flatten(root);
  if (flags.createSubcatalogs) {
    intoSubcatalogs(root, template);
    new Places([root]).below(root);
  } else new Places([root]).byTemplate(root, template);
  await save(call, root, Boolean(flags.moveAssets) && { owners: everyAsset(root), copies: false });
}

async function moveAssets(call: Call): Promise<void> {
  const root = await call.open(call.args[0], PARENTS);
  await save(call, root, {
    owners: everyAsset(root),
    copies: Boolean(call.flags.copy),
    subfolder: call.flags.assetSubdirectory as string | undefined,
  });
}

export function addRearranging(program: Command): void {
  const moves = ['-a, --move-assets', 'Moves the assets beside their Items.'] as const;
  const into = ['--collection <id>', 'The Collection within the target to add to.'] as const;
  const type = new Option(
    '-t, --catalog-type <type>',
    `One of ${CATALOG_TYPES.join(', ')}. Default: that of the source.`,
  ).argParser((text) => {
    const name = text.toUpperCase().replaceAll('-', '_');
    if (CATALOG_TYPES.includes(name as CatalogType)) return name;
    throw new InputError(`“${text}” is not a catalog type`, `Choose one of ${CATALOG_TYPES.join(', ')}.`);
  });
  verb(
    program,
    'copy <source> <destination>',
    'Copy a catalog into a folder, in best-practice layout and as STAC 1.1',
    copy,
  )
    .addOption(type)
    .option('-a, --copy-assets', 'Copies the assets beside their owners.')
    .option('-l, --publish-location <url>', 'Where the copy will be served, for its absolute links.')
    .option('--merge-extended', 'Takes extended metadata back into the Items.')
    .option('--resolve-links', 'Has no effect: links are always made right.')
    .option('--no-resolve-links', 'Has no effect.');
  verb(program, 'add <item> <catalog>', 'Add a copy of an Item to a catalog', add)
    .option(...into)
    .option(...moves);
  verb(program, 'merge <source> <target>', 'Merge one catalog’s Items into another, matching them by id', merge)
    .option(...into)
    .option(...moves)
    .option('--ignore-conflicts', 'Keeps the target’s asset or file where both have one.')
    .option('-c, --as-child', 'Copies the source in as a child instead. -a then copies its assets.')
    .option('-f, --child-folder <name>', 'The child’s folder. Default: its id.');
  verb(
    program,
    'layout <catalog> <template>',
    'Put Items in folders like ${year}/${month}. Their old files are left behind',
    layout,
  )
    .option('-s, --create-subcatalogs', 'Makes a Catalog of each folder.')
    .option('-k, --remove-existing-subcatalogs', 'First lifts the Items out of any plain Catalogs.')
    .option(...moves);
  verb(program, 'move-assets <catalog>', 'Move every asset beside its Item or Collection', moveAssets)
    .option('-c, --copy', 'Leaves the originals.')
    .option('-s, --asset-subdirectory <name>', 'Puts them in this folder beside their owner.');
}
