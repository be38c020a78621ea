import type { AuditReport, CorrectableMismatch, Unchecked } from '../../shared/api/catalog-work.ts';
import { correct } from '../../shared/api/corrections.ts';
import type { Progress } from '../../shared/api/messages.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { linksOf } from '../../shared/stac/document.ts';
import { catalogTypeOf, collectionAbove, readTree, walk, type Node } from '../documents/tree.ts';
import { catalogReader, contentsOf, openContents, type Contents } from '../edit/contents.ts';
import { saveCopy } from '../edit/save.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { absoluteUri, withTokenApart } from '../storage/locations.ts';
import { auditApart } from './apart.ts';
import { ExtentAudit } from './extent.ts';
import { faultsAsData } from './fault.ts';
import type { DocumentAudit } from './item.ts';

export interface AuditOptions {
  /** Looks at no more Items than this, spread evenly. */
  sample?: number;
  /** Where a corrected copy is written. The catalog itself is never changed. */
  fixInto?: string | Store;
  /** Told of a document that cannot be read, which the report has as unchecked. */
  onProblem?(problem: Problem): void;
  onProgress?(progress: Pick<Progress, 'listed' | 'isListed' | 'done' | 'failed'>): void;
  signal?: AbortSignal;
}

interface ContentsAuditOptions extends AuditOptions {
  /** Told what was found in each document, with the corrections that the report leaves out. */
  onDocument?(node: Node, findings: CorrectableMismatch[], unchecked: Unchecked[]): void;
}

const ITEMS_AT_ONCE = 4;

/** With `corrects`, each document is put right as it is checked. `isWhole` is false once a document could not be read. */
export async function auditContents(
  contents: Contents,
  { sample, onProgress, onDocument, signal }: ContentsAuditOptions,
  corrects = false,
  isWhole = (): boolean => true,
): Promise<AuditReport> {
  const report: AuditReport = { items: 0, total: contents.itemCount, findings: [], unchecked: [] };
  const note = (node: Node, verdict: DocumentAudit): void => {
    const item = String(node.document.id);
    const findings = verdict.faults.map((fault) => ({ item, code: 'differs-from-file' as const, ...fault }));
    const unchecked = verdict.unchecked.map((each) => ({ item, code: 'unchecked' as const, ...each }));
    report.findings.push(...findings.map(({ correction: _, ...finding }) => finding));
    report.unchecked.push(...unchecked);
    onDocument?.(node, findings, unchecked);
    if (corrects) for (const { correction = [] } of findings) correct(node.document, correction);
  };
  const collections = contents.parents.filter(({ kind }) => kind === 'Collection');
  const extents = new Map(collections.map((node) => [node, new ExtentAudit(node.document)]));
  const listed = Math.min(contents.itemCount, sample ?? Infinity);
  const check = async (node: Node): Promise<[Node, DocumentAudit]> => [node, await auditApart(node)];
  let failed = 0;
  for await (const [node, verdict] of mapInOrder(contents.items(sample), ITEMS_AT_ONCE, check)) {
    signal?.throwIfAborted();
    note(node, verdict);
    // A wrong bbox is the Item's fault, and not its Collection's too.
    const bbox =
      (verdict.faults.find(({ field }) => field === 'bbox')?.actual as number[] | undefined) ?? node.document.bbox;
    for (let above = collectionAbove(node); above; above = collectionAbove(above))
      extents.get(above)?.add({ ...node.document, bbox });
    failed += Number(verdict.faults.length > 0);
    report.items++;
    onProgress?.({ listed, isListed: true, done: report.items, failed });
  }
  for (const node of collections) {
    const { faults, unchecked } = await auditApart(node);
    const rels = linksOf(node.document).map(({ rel }) => rel);
    const isBehindApi = rels.includes('items') && !rels.includes('item');
    if (isBehindApi) unchecked.push({ reason: 'its Items are behind an API, which is not searched' });
    const isPartial = report.items < report.total || isBehindApi || !isWhole();
    const ofExtent = faultsAsData(node.document, extents.get(node)!.faults(isPartial));
    note(node, { faults: [...faults, ...ofExtent], unchecked });
  }
  return report;
}

/** Checks what an Item, a Collection or a Catalog says against the files that it points to. */
export async function audit(href: string | Store, options: AuditOptions = {}): Promise<AuditReport> {
  const reader = catalogReader(typeof href === 'string' ? { uri: href } : href);
  const unread: Unchecked[] = [];
  const onProblem = (problem: Problem): void => {
    unread.push({ item: problem.file, code: problem.code, reason: problem.cause });
    options.onProblem?.(problem);
  };
  const { fixInto } = options;
  const root = fixInto && (await readTree(reader, onProblem, { remembers: false }));
  const report = await auditContents(
    root ? contentsOf([...walk(root)]) : await openContents(reader, onProblem),
    options,
    Boolean(root),
    () => unread.length === 0,
  );
  if (root)
    await saveCopy(
      root,
      typeof fixInto === 'string' ? withTokenApart({ uri: absoluteUri(fixInto, process.cwd()) }) : fixInto!,
      { type: catalogTypeOf(root) === 'ABSOLUTE_PUBLISHED' ? 'ABSOLUTE_PUBLISHED' : 'SELF_CONTAINED' },
      false,
      onProblem,
    );
  return { ...report, unchecked: [...unread, ...report.unchecked] };
}
