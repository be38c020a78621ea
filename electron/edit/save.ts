import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { InputError, type Problem } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { assetsOf, kindOf } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { inside, Reader } from '../documents/reader.ts';
import { catalogTypeOf, walk, type Node } from '../documents/tree.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { download } from '../storage/common/storage.ts';
import { makeFolder } from '../storage/local/disk.ts';
import { explained } from '../storage/local/file-errors.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import { Output } from '../workspace/output.ts';
import { COPY_LEDGER_FILE } from '../workspace/state-files.ts';
import { openWorkspace } from '../workspace/workspace.ts';
import { fileNameFor, Places } from './arrange.ts';
import { areAlike, locate, planAssets, type AssetMove, type AssetPlan, type Transfer } from './move-assets.ts';
import { Relinker, type Linking } from './relink.ts';
import { begin, end, type Move } from './unfinished.ts';

type Write = (location: string, source: string | { file: string }) => Promise<unknown>;
type Report = (problem: Problem) => void;

const NO_ASSETS: AssetPlan = { transfers: [], moved: new Map() };
const WRITES_AT_ONCE = 32;

export async function writeTo(reader: Reader, location: string, source: string | { file: string }): Promise<void> {
  const { store, name } = parentOf(reader.storeOf(location));
  await (await openStorage(store)).write(name, source);
}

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
    if (isUrl(source)) await download(from.storage, from.file, draft);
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

/** Children come before their parents, so that every link resolves at every moment. Returns how many were written. */
async function writeDocuments(root: Node, relinker: Relinker, write: Write): Promise<number> {
  const nodes = [...walk(root)];
  const writeOne = async (node: Node): Promise<boolean> => {
    const document = relinker.documentOf(node);
    if (node.target === node.location && node.asRead === JSON.stringify(document)) return false;
    await write(node.target, serialise(document));
    return true;
  };
  let written = 0;
  for await (const wrote of mapInOrder(
    nodes.filter(({ kind }) => kind === 'Item'),
    isUrl(root.target) ? WRITES_AT_ONCE : 1,
    writeOne,
  ))
    written += Number(wrote);
  for (const node of nodes.filter(({ kind }) => kind !== 'Item').reverse()) written += Number(await writeOne(node));
  return written;
}

/** A document may replace only an earlier copy of itself, such as one that an earlier layout left behind. */
async function assertFree(node: Node, reader: Reader): Promise<void> {
  if (node.target === node.location || !(await locate(reader, node.target))) return;
  const there = await reader.document(node.target).catch(() => undefined);
  if (there?.id !== node.document.id || kindOf(there) !== node.kind)
    throw new InputError(
      `${node.target} is in the way of ${node.document.id}`,
      'Move or delete it. Nothing has been changed.',
    );
}

/** Saves a catalog where it was read. Assets that move are copied first, and their originals deleted last.
 * With `isAlone`, the root was read without what lies below it, and its links stay as they are. */
export async function saveInPlace(root: Node, onProblem: Report, move?: AssetMove, isAlone = false): Promise<number> {
  const { reader } = root;
  for (const node of walk(root)) await assertFree(node, reader);
  const { transfers, moved } = move ? await planAssets(move, reader, onProblem) : NO_ASSETS;
  const write: Write = (location, source) => writeTo(reader, location, source);
  const moves = begin(
    root,
    move?.copies ? [] : transfers.map(({ source, target }) => [source, target]),
    transfers.map(({ target }) => target),
  );
  for (const each of transfers) if (!each.isThere) await transfer(each, write, !move!.copies);
  const written = await writeDocuments(
    root,
    new Relinker(
      root,
      { type: catalogTypeOf(root), published: reader.published, keepsAbove: true, keepsLinks: isAlone },
      moved,
    ),
    write,
  );
  if (moves.length > 0) await removeOriginals(root, moves, { transfers, moved });
  end(root);
  return written;
}

/** One that a killed edit left is removed only if the copy that the catalog now uses has the same bytes. */
async function removeOriginals(root: Node, moves: Move[], { transfers, moved }: AssetPlan): Promise<void> {
  const real = (location: string): string =>
    isUrl(location) || !fs.existsSync(location)
      ? location
      : path.join(fs.realpathSync(path.dirname(location)), path.basename(location));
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
  onProblem: Report,
): Promise<void> {
  const { storage, state, scratch, release } = await openWorkspace(destination);
  const output = new Output(storage, path.join(state, COPY_LEDGER_FILE), scratch);
  const pathOf = (location: string): string => location.slice(storage.uri.length + 1).replaceAll(path.sep, '/');
  const write: Write = (location, source) => output.write(pathOf(location), source);
  try {
    root.target = inside(storage.uri, fileNameFor(root));
    new Places([root]).below(root);
    await output.assertWritable(pathOf(root.target));
    const owners = [...walk(root)].map((node): [Node, undefined] => [node, undefined]);
    const { transfers, moved } = copiesAssets
      ? await planAssets({ owners, copies: true }, new Reader(destination), onProblem)
      : NO_ASSETS;
    for (const each of transfers) if (!each.isThere) await transfer(each, write, false, scratch);
    await writeDocuments(root, new Relinker(root, { ...linking, keepsAbove: false }, moved), write);
    output.finishBeside();
  } finally {
    output.close();
    await release();
  }
}
