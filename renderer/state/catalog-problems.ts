import type { OpenedCatalog } from '../../shared/api/messages.ts';
import { isRelinked } from '../../shared/api/saving.ts';
import type { Problem } from '../../shared/problem.ts';
import { isBefore1, type StacDocument } from '../../shared/stac/document.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { checkExtensions } from '../../shared/validate/extensions.ts';
import { asProblem, type Finding } from '../../shared/validate/rules.ts';
import { standing, type CatalogProblem, type Check } from './checks.ts';

/** All that is wrong with an opened catalog as it is on screen. */
export interface CatalogProblems {
  all: CatalogProblem[];
  byPosition: Map<number | undefined, CatalogProblem[]>;
  /** The ids that more than one document has. */
  sharedIds: Set<unknown>;
}

const checked = new WeakMap<StacDocument, Finding[]>();
const OLD: Finding = {
  code: 'unchecked',
  severity: 'warning',
  field: 'stac_version',
  cause: 'is before 1.0, so the document is not checked as you edit',
  fix: 'Migrate it, under Update.',
};

const RELINKED: Finding = {
  code: 'unchecked',
  severity: 'warning',
  field: 'links',
  cause: 'to Items or children are edited, and the documents and problems on screen follow the earlier links',
  fix: 'Save the catalog, which reads it again.',
};

/** What the rules of STAC and its extensions find. Where both have a rule, its finding is given once. */
export function findingsOf(document: StacDocument): Finding[] {
  if (!checked.has(document)) {
    const isOld = isBefore1(document) && document.stac_version;
    const findings = isOld ? [OLD] : [...checkDocument(document), ...checkExtensions(document)];
    checked.set(document, [...new Map(findings.map((each) => [`${each.field} ${each.cause}`, each])).values()]);
  }
  return checked.get(document)!;
}

/** The engine's cause leans on the file's name, which a heading lacks. No check on screen reads the file again. */
function asUnread(problem: Problem): Problem {
  const cause = problem.code === 'not-found' ? 'the catalog links to a missing file' : problem.cause;
  return { ...problem, cause, fix: `${problem.fix} Open the catalog again once the file is mended.` };
}

/** The second argument's problems are those of reading the catalog, such as a missing Item. */
export function problemsOfCatalog(
  documents: StacDocument[],
  { entries = [], problems: unread = [] }: Partial<OpenedCatalog>,
  checks: Check[],
): CatalogProblems {
  const ids = new Set<unknown>();
  const sharedIds = new Set<unknown>();
  for (const { id } of documents) (ids.has(id) ? sharedIds : ids).add(id);
  const live = documents.flatMap((document, position) => {
    const findings = findingsOf(document).concat(isRelinked(entries[position].document, document) ? RELINKED : []);
    return findings.map((finding): CatalogProblem => ({ ...asProblem('', finding), position }));
  });
  const named = (problem: CatalogProblem): CatalogProblem => {
    if (problem.position === undefined) return problem;
    const { id, collection } = documents[problem.position];
    return { ...problem, file: sharedIds.has(id) && collection ? `${id} in ${collection}` : String(id) };
  };
  const all = [...unread.map(asUnread), ...live, ...standing(checks, documents)].map(named);
  return { all, byPosition: Map.groupBy(all, ({ position }) => position), sharedIds };
}

export function worstOf(problems: Problem[] = []): Problem['severity'] | undefined {
  return problems.some(({ severity }) => severity === 'error') ? 'error' : problems.at(0)?.severity;
}
