import path from 'node:path';
import { InputError, warning, type Problem } from '../../shared/problem.ts';
import { isSame, withEdits, withoutBelow } from '../../shared/publish/hand-edits.ts';
import { movedHref } from '../../shared/publish/site.ts';
import { assetsOf, isObject, type StacDocument, type StacLink } from '../../shared/stac/document.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { ForeignFile } from '../incremental/manifest-errors.ts';
import type { Manifest } from '../incremental/manifest.ts';
import { Journal } from '../spill/journal.ts';
import { Appender } from '../spill/lines.ts';
import type { Workspace } from '../workspace/local-state.ts';
import { PARENTS_FILE } from '../workspace/state-files.ts';

const END_OF_LINKS = '\n  ]\n}\n';

export interface Parent {
  /** The document as it will be written, without the links to its Items and children. */
  head: StacDocument;
  write(): Promise<void>;
}

/** Writes Catalogs and Collections. What has been edited in one by hand is carried into every later build. */
export class Parents {
  private readonly journal: Journal;
  /** Each Catalog and Collection as the last build made it, as JSON, by path. */
  private readonly earlier = new Map<string, string>();
  private readonly draft: string;

  constructor(
    private readonly manifest: Manifest,
    { state, scratch }: Workspace,
    private readonly onProblem: (problem: Problem) => void,
  ) {
    this.journal = new Journal(path.join(state, PARENTS_FILE));
    this.draft = path.join(scratch, 'draft');
    for (const [line] of this.journal.lines()) if (line) this.earlier.set(...(line.split('\t') as [string, string]));
  }

  /**
   * The document in a file, only if it has been edited. Throws for a file that is not ours, or whose edits cannot be
   * read.
   */
  async editedAt(file: string): Promise<StacDocument | undefined> {
    const ownership = await this.manifest.ownershipOf(file);
    const uri = this.manifest.uriOf(file);
    if (ownership === 'foreign') throw new ForeignFile(uri, false);
    if (ownership !== 'edited') return undefined;
    const edited = parseJson(decodeText((await this.manifest.read(file))!, uri), uri);
    if (isObject(edited)) return edited;
    throw new InputError(
      `${uri} has been edited, and is no longer a STAC document`,
      'Correct it, or move it out of the catalog to have it made again.',
      'not-stac',
    );
  }

  /**
   * `below` are further links, which are streamed unless there are edits to merge. `former` is the document's file from
   * before its collection was renamed, whose edits it takes over.
   */
  async prepare(file: string, head: StacDocument, below?: Iterable<StacLink>, former?: string): Promise<Parent> {
    const from = former && (await this.manifest.ownershipOf(former)) === 'edited' ? former : file;
    const edited = await this.editedAt(from);
    const remember = (): void => {
      this.journal.next.add(`${file}\t${JSON.stringify(head)}\n`);
      this.journal.next.flush();
    };
    if (!edited) return { head: withoutBelow(head), write: () => this.writeOwn(file, head, below).then(remember) };
    const base = this.earlier.has(from) ? (JSON.parse(this.earlier.get(from)!) as StacDocument) : undefined;
    const made = { ...head, links: [...head.links!, ...(below ?? [])] };
    const ownFileAt = (href: string): string | undefined =>
      this.manifest.targetOf(file, href) ?? this.manifest.targetOf(from, href);
    let whole = withEdits({ base, edited, made }, ownFileAt);
    if (from !== file) {
      const moved = <T extends { href: string }>(each: T): T =>
        ownFileAt(each.href) || made.links.some(({ href }) => href === each.href)
          ? each
          : { ...each, href: movedHref(each.href, from, file) };
      const assets = whole.assets && Object.fromEntries(assetsOf(whole).map(([key, asset]) => [key, moved(asset)]));
      whole = { ...whole, id: head.id, assets, links: whole.links!.map(moved) };
    }
    const holdsEdits = !isSame(whole, made);
    if (holdsEdits)
      this.onProblem(
        warning(this.manifest.uriOf(file), {
          code: 'edited-file',
          cause: 'it has been edited by hand, and those edits are kept, also where the recipe says otherwise',
          fix: 'Move the file out of the catalog to have it made from the recipe alone.',
        }),
      );
    return {
      head: withoutBelow(whole),
      write: () =>
        (from === file
          ? this.manifest.replaceEdited(file, serialise(whole), holdsEdits)
          : this.manifest.writeEdited(file, serialise(whole), holdsEdits ? undefined : serialise(whole), this.onProblem)
        ).then(remember),
    };
  }

  commit(): void {
    this.journal.commit();
  }

  close(): void {
    this.journal.next.abandon();
  }

  private async writeOwn(file: string, head: StacDocument, below?: Iterable<StacLink>): Promise<unknown> {
    if (!below) return this.manifest.write(file, serialise(head));
    const draft = new Appender(this.draft);
    draft.add(serialise(head).slice(0, -END_OF_LINKS.length));
    for (const link of below) draft.add(`,\n    ${JSON.stringify(link)}`);
    draft.add(END_OF_LINKS);
    draft.close();
    return this.manifest.write(file, { file: draft.file }, { isGenerated: true });
  }
}
