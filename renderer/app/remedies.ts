import { grouped } from '../../shared/format.ts';
import { fix, repeatCheck } from '../state/audit.ts';
import type { CatalogProblem, CheckKind } from '../state/checks.ts';
import { attempt } from '../state/notice.ts';
import type { Remedy } from '../ui/RemedyButton.tsx';

const REPEATS: Partial<Record<CheckKind, string>> = {
  audit: 'Audit again',
  offline: 'Check again',
  online: 'Check again',
};

/** The button for one problem of an opened catalog, for a group of them, or for all. */
export function remedyFor(problems: CatalogProblem[]): Remedy | undefined {
  const fixable = problems.filter(({ correction }) => correction).length;
  if (fixable > 0) {
    const scope = `${fixable === problems.length ? 'all' : `${grouped(fixable)} of`} ${grouped(problems.length)}`;
    return { label: problems.length === 1 ? 'Fix' : `Fix ${scope}`, apply: () => fix(problems) };
  }
  const kind = problems.find(({ repeat }) => repeat)?.repeat;
  return kind && { label: REPEATS[kind] ?? 'Update again', apply: () => attempt(() => repeatCheck(kind, problems)) };
}
