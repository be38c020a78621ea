import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { InputError, type OnProblem } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { archiveKindOf } from '../../shared/stac/archives.ts';
import { assetsOf, kindOf, linksOf } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { membersByArchive } from '../documents/packings.ts';
import { inside, isWithin, Reader } from '../documents/reader.ts';
import { tableTarget } from '../documents/tables.ts';
import { catalogTypeOf, readTree, walk, type Node } from '../documents/tree.ts';
import { Manifest } from '../incremental/manifest.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { download } from '../storage/common/storage.ts';
import { makeFolder } from '../storage/local/disk.ts';
import { explained } from '../storage/local/file-errors.ts';
import { COPY_MANIFEST_FILE } from '../workspace/state-files.ts';
import { openWorkspace } from '../workspace/workspace.ts';
import { fileNameFor, Places } from './arrange.ts';
import { tableDrafts, type Outcome } from './in-step.ts';
import { areAlike, locate, planAssets, type AssetMove, type AssetPlan, type Transfer } from './move-assets.ts';
import { Relinker, type Linking } from './relink.ts';
import { begin, end, wasInterrupted, type Move } from './unfinished.ts';
import { membersOf, writeTables } from './write-back.ts';
import { textFor, writeContent, writeTo, type Write } from './write.ts';

const NO_ASSETS: AssetPlan = { transfers: [], moved: new Map() };
const WRITES_AT_ONCE = 32;

/** A move within a disk links the file and copies nothing. Either way the original stays until the catalog is saved. */
async function transfer(
  { from, source, target }: Transfer,
  write: Write,
  mayLink: boolean,
  scratch?: string,
): Promise<void> {
  const folder = scratch ?? (isUrl(target) ? os.tmpdir() : path.dirname(target));
  const draft = path.join(folder, `.stacsmith-${process.pid}.asset`);
  try {
    makeFolder(folder);
    if (!from.storage.localPath(from.file)) await download(from.storage, from.file, draft);
    else
      await (mayLink ? fs.promises.link(fs.realpathSync(source), draft) : Promise.reject()).catch(() =>
        fs.promises.copyFile(source, draft, fs.constants.COPYFILE_FICLONE),
      );
    await write(target, { file: draft });
  } catch (error) {
    throw explained(error, target);
  } finally {
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

const outcomeOf = (relinker: Relinker): Outcome => ({
  documentOf: (node) => relinker.documentOf(node),
  absolute: (location) => relinker.absolute(location),
});

/** The text of each file that is to be written. */
async function documentDrafts(root: Node, relinker: Relinker): Promise<Map<Node, string>> {
  const draft = async (node: Node): Promise<[Node, string] | undefined> => {
    const document = relinker.documentOf(node);
    const isSame = node.target === node.location && node.asRead === JSON.stringify(document);
    return isSame ? undefined : [node, await textFor(node, document)];
  };
  const drafts = new Map<Node, string>();
  const files = [...walk(root)].filter(({ isRow }) => !isRow);
  for await (const each of mapInOrder(files, isUrl(root.target) ? WRITES_AT_ONCE : 1, draft))
    if (each) drafts.set(...each);
  return drafts;
}

/** Children come before their parents, so that every link resolves at every moment. */
async function writeDocuments(root: Node, drafts: Map<Node, string>, write: Write): Promise<void> {
  const writeOne = (node: Node): Promise<void> => writeContent(write, node.target, drafts.get(node)!);
  const nodes = [...drafts.keys()];
  const items = mapInOrder(
    nodes.filter(({ kind }) => kind === 'Item'),
    isUrl(root.target) ? WRITES_AT_ONCE : 1,
    writeOne,
  );
  while (!(await items.next()).done);
  for (const node of nodes.filter(({ kind }) => kind !== 'Item').reverse()) await writeOne(node);
}

const inTheWay = (location: string, { document }: Node): InputError =>
  new InputError(
    `${location} is in the way of ${document.id}`,
    'Move it elsewhere. Nothing has been changed.',
    'already-exists',
  );

/** A document may replace only an earlier copy of itself, such as one that an earlier layout left behind. */
async function assertFree(node: Node, root: Node): Promise<void> {
  const { reader } = root;
  if (node.target === node.location || node.isRow) return;
  if (await locate(reader, node.target)) {
    const there = await reader.document(node.target).catch(() => undefined);
    if (there?.id !== node.document.id || kindOf(there) !== node.kind) throw inTheWay(node.target, node);
    return;
  }
  for (const table of wasInterrupted(root) ? [] : (node.tables ?? [])) {
    const target = tableTarget(node, table);
    if (target !== table.location && (await locate(reader, target))) throw inTheWay(target, node);
  }
}

/** Saves a catalog where it was read. Assets that move are copied first, and their originals deleted last.
 * With `isAlone`, the root was read without what lies below it, and its links stay as they are. */
export async function saveInPlace(
  root: Node,
  onProblem: OnProblem,
  move?: AssetMove,
  isAlone = false,
): Promise<number> {
  const { reader } = root;
  for (const node of walk(root)) await assertFree(node, root);
  const { transfers, moved } = move ? await planAssets(move, reader, onProblem) : NO_ASSETS;
  const write: Write = (location, source) => writeTo(reader, location, source);
  const linking = { type: catalogTypeOf(root), published: reader.published, keepsAbove: true, keepsLinks: isAlone };
  const relinker = new Relinker(root, linking, moved);
  const documents = await documentDrafts(root, relinker);
  const tables = await tableDrafts(await membersOf(root, true), outcomeOf(relinker));
  const moves = begin(
    root,
    move?.copies ? [] : (await removableAmong(transfers, root)).map(({ source, target }) => [source, target]),
    transfers.map(({ target }) => target),
  );
  for (const each of transfers) if (!each.isThere) await transfer(each, write, !move!.copies);
  await writeTables(tables, write, reader);
  await writeDocuments(root, documents, write);
  if (moves.length > 0) await removeOriginals(root, moves, { transfers, moved });
  end(root);
  return documents.size + tables.length;
}

const real = (location: string): string =>
  isUrl(location) || !fs.existsSync(location)
    ? location
    : path.join(fs.realpathSync(path.dirname(location)), path.basename(location));

/**
 * The transfers whose originals a move may delete. An archive is never changed, so its members are only copied, and so
 * are the sidecars beside it. An archive stays too if any asset of the whole catalog is a member of it.
 */
async function removableAmong(transfers: Transfer[], root: Node): Promise<Transfer[]> {
  const own = transfers.filter(({ isUnpacked }) => !isUnpacked);
  if (!own.some(({ source }) => archiveKindOf(source))) return own;
  const { reader, location, document } = root;
  const above = linksOf(document).find(({ rel }) => rel === 'root')?.href;
  const top = above && reader.resolve(location, above);
  // A root that cannot be read tells of no member.
  const whole =
    top && top !== location && reader.isAtHome(top)
      ? await readTree(new Reader(reader.storeOf(top)), () => undefined).catch(() => undefined)
      : undefined;
  const nodes = [...walk(root), ...(whole ? walk(whole) : [])];
  const needed = new Set(nodes.flatMap((node) => [...membersByArchive(node).keys()].map(real)));
  return own.filter(({ source }) => !needed.has(real(source)));
}

/** One that a killed edit left is removed only if the copy that the catalog now uses has the same bytes. */
async function removeOriginals(root: Node, moves: Move[], { transfers, moved }: AssetPlan): Promise<void> {
  const inUse = new Set(
    [...walk(root)].flatMap((node) =>
      assetsOf(node.document).map(([key, { href }]) =>
        real(moved.get(node)?.get(key) ?? node.reader.resolve(node.location, href)),
      ),
    ),
  );
  const fresh = new Map(transfers.map(({ source, from }) => [source, from]));
  for (const [source, target] of moves) {
    if (inUse.has(real(source)) || !inUse.has(real(target)) || source.startsWith('http')) continue;
    const from = fresh.get(source) ?? (await locate(root.reader, source));
    const copy = fresh.has(source) ? undefined : await locate(root.reader, target);
    if (from && (fresh.delete(source) || (copy && (await areAlike(from, copy)))))
      await from.storage.remove(from.file.path);
  }
}

/** Writes a tree as a catalog of its own, in best-practice layout. Only files of an earlier copy are replaced. */
export async function saveCopy(
  root: Node,
  destination: Store,
  linking: Omit<Linking, 'keepsAbove'>,
  copiesAssets: boolean,
  onProblem: OnProblem,
): Promise<void> {
  const { storage, state, scratch, release } = await openWorkspace(destination);
  const manifest = new Manifest(storage, path.join(state, COPY_MANIFEST_FILE), scratch);
  const pathOf = (location: string): string => location.slice(storage.uri.length + 1).replaceAll(path.sep, '/');
  const write: Write = (location, source) => manifest.write(pathOf(location), source);
  try {
    root.target = inside(storage.uri, fileNameFor(root));
    new Places([root]).below(root);
    await manifest.assertWritable(pathOf(root.target));
    const owners = [...walk(root)].map((node): [Node, undefined] => [node, undefined]);
    const { transfers, moved } = copiesAssets
      ? await planAssets({ owners, copies: true }, new Reader(destination), onProblem)
      : NO_ASSETS;
    const relinker = new Relinker(root, { ...linking, keepsAbove: false }, moved);
    const tables = await tableDrafts(await membersOf(root, false), outcomeOf(relinker), storage.uri);
    // Only a copy onto the catalog's own folder leaves a table where it is, and that must not change one elsewhere.
    const outside = tables.find(({ location }) => !isWithin(storage.uri, location));
    if (outside) throw inTheWay(outside.location, root);
    const documents = await documentDrafts(root, relinker);
    for (const each of transfers) if (!each.isThere) await transfer(each, write, false, scratch);
    await writeTables(tables, write);
    await writeDocuments(root, documents, write);
    manifest.finishBeside();
  } finally {
    manifest.close();
    await release();
  }
}
