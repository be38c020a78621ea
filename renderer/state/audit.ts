import { describeAudit, type Remark } from '../../shared/api/catalog-work.ts';
import { withCorrections } from '../../shared/api/corrections.ts';
import { count } from '../../shared/format.ts';
import { assetsOf, linksOf } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { ask, follow } from '../engine/client.ts';
import { showItem } from './camera.ts';
import { findingsOf } from './catalog-problems.ts';
import { asShown, editDocuments, noteCheck, update, useCatalog, working, type CatalogState } from './catalog.ts';
import type { CatalogProblem, CheckKind } from './checks.ts';
import { useFits } from './fits.ts';
import { announce } from './notice.ts';
import { useSelection } from './selection.ts';

const problemsNow = (): number => useCatalog.getState().found.all.length;

/** Checks the catalog on screen, with its edits, against its files. One that is cancelled leaves the last findings. */
export function auditCatalog(): Promise<void> {
  const start = useCatalog.getState();
  const remarks: Remark[] = [];
  return working('Auditing', async (signal, showProgress) => {
    for await (const events of follow('catalog/audit', asShown(start), signal))
      for (const event of events)
        if ('progress' in event) showProgress(event.progress.done / event.progress.listed);
        else if ('remarks' in event) remarks.push(...event.remarks);
        else if ('audited' in event) {
          noteCheck('audit', start.documents, remarks);
          const others = problemsNow() - remarks.length;
          const detail = others > 0 ? `The list below has ${count(others, 'other problem')}.` : undefined;
          announce(describeAudit(event.audited), problemsNow() > 0 ? 'warning' : 'good', detail);
          const { id = '' } = useSelection.getState();
          if (useFits.getState().fitted.get(id)?.truth) showItem(id);
        }
  });
}

/** True for a dead href that an offline check does not try, and so cannot clear. */
function isRemote({ code, field, position }: Remark, { documents, entries }: CatalogState): boolean {
  if (code !== 'dead-link') return false;
  const document = documents[position!];
  const hrefs = new Map<string, string>([
    ...linksOf(document).map(({ href }, i) => [`links[${i}].href`, href] as const),
    ...assetsOf(document).map(([key, { href }]) => [`assets.${key}.href`, href] as const),
  ]);
  return isUrl(entries![position!].location) || isUrl(hrefs.get(field!) ?? '');
}

/** Checks links, assets, ids and extension schemas, beyond the rules that are applied at each edit. */
export function checkFully(isOffline: boolean): Promise<void> {
  const start = useCatalog.getState();
  const isLive = ({ position, cause }: Remark): boolean =>
    position !== undefined && findingsOf(start.documents[position]).some((each) => asProblem('', each).cause === cause);
  return working('Checking', async (signal) => {
    const found = await ask('catalog/validate', { ...asShown(start), isOffline }, signal);
    const byKind = Map.groupBy(
      found.filter((remark) => !isLive(remark)),
      (remark) => (!isOffline && isRemote(remark, start) ? 'online' : 'offline'),
    );
    noteCheck('offline', start.documents, byKind.get('offline') ?? []);
    if (!isOffline) noteCheck('online', start.documents, byKind.get('online') ?? []);
    announce(`Checked: ${count(problemsNow(), 'problem')}`, problemsNow() > 0 ? 'warning' : 'good');
  });
}

/** Writes the true values of those that have any, as one step of Undo. */
export function fix(problems: CatalogProblem[]): void {
  const fixable = problems.filter(({ correction }) => correction);
  const byPosition = Map.groupBy(fixable, ({ position }) => position!);
  editDocuments([...byPosition.keys()], (document, position) =>
    withCorrections(
      document,
      byPosition.get(position)!.map(({ correction }) => correction!),
    ),
  );
  const left = problemsNow();
  announce(
    `Fixed ${count(fixable.length, 'finding')}${left > 0 ? `. ${count(left, 'problem is', 'problems are')} left.` : ''}`,
    left > 0 ? 'plain' : 'good',
    'The files change when you save. Undo takes a fix back.',
  );
}

/** Makes a check again, for the findings that an edit has put in doubt. */
export function repeatCheck(kind: CheckKind, problems: CatalogProblem[]): Promise<void> {
  if (kind === 'audit') return auditCatalog();
  if (kind === 'offline' || kind === 'online') return checkFully(kind === 'offline');
  return update(kind, [...new Set(problems.filter(({ repeat }) => repeat === kind).map(({ position }) => position!))]);
}
