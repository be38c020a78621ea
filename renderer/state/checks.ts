import type { Remark } from '../../shared/api/catalog-work.ts';
import { isCorrected, withCorrections } from '../../shared/api/corrections.ts';
import { isSame } from '../../shared/merge/align.ts';
import { assetsOf, type StacDocument } from '../../shared/stac/document.ts';
import { reachOf } from '../../shared/stac/span.ts';

export type Action = 'footprint' | 'statistics' | 'merge-extended' | 'migrate' | 'extent';

/** `online` is the part of a validation that only the network can repeat, and `offline` is the rest. */
export type CheckKind = 'audit' | 'offline' | 'online' | Action;

/** What the engine said of the documents at one moment. It is never changed: `standing` works out what still holds. */
export interface Check {
  kind: CheckKind;
  /** As they were then, by position. One that was not looked at is absent. */
  documents: (StacDocument | undefined)[];
  remarks: Map<number | undefined, Remark[]>;
}

export interface CatalogProblem extends Remark {
  /** Set where an edit has put the finding in doubt: the check that would settle it. */
  repeat?: CheckKind;
}

/** Earlier checks of a kind are kept for Undo, which brings back the documents that they describe. */
const KEPT_OF_A_KIND = 8;

/** Puts a check before the others, which are newest first. */
export function withCheck(checks: Check[], kind: CheckKind, documents: Check['documents'], remarks: Remark[]): Check[] {
  const check = { kind, documents, remarks: Map.groupBy(remarks, ({ position }) => position) };
  const ofKind = checks.filter((each) => each.kind === kind);
  // An update covers only some documents, so an old one may still be the last word on others.
  const dropped = ['audit', 'offline', 'online'].includes(kind) ? ofKind.slice(KEPT_OF_A_KIND) : [];
  return [check, ...checks.filter((each) => !dropped.includes(each))];
}

/** The checks of a catalog that has been read again. `positions` has each document's new position, by its old one. */
export function movedChecks(checks: Check[], positions: (number | undefined)[]): Check[] {
  return checks.map(({ kind, documents, remarks }) => {
    const moved: Check = { kind, documents: [], remarks: new Map([[undefined, remarks.get(undefined) ?? []]]) };
    positions.forEach((position, from) => {
      if (position === undefined) return;
      moved.documents[position] = documents[from];
      const own = remarks.get(from)?.map((remark) => ({ ...remark, position }));
      if (own) moved.remarks.set(position, own);
    });
    return moved;
  });
}

const hrefsOf = (document: StacDocument, asset?: string): string[] =>
  assetsOf(document).flatMap(([key, { href }]) => ((asset ?? key) === key ? href : []));

/** True once the document states the true value, by a Fix or by hand, of the same files. */
function isSettled({ correction, asset }: Remark, then: StacDocument, now: StacDocument): boolean {
  return Boolean(correction && isCorrected(now, correction)) && isSame(hrefsOf(then, asset), hrefsOf(now, asset));
}

/** Fields for people to read, which an audit does not compare with any file. */
const WORDING = new Set(['title', 'description', 'keywords', 'license', 'providers']);

/** The part of a document that a check's findings depend on. */
function checkedPart(kind: CheckKind, document: StacDocument): unknown {
  if (kind !== 'audit') return document;
  const facts = (fields: object = {}): object =>
    Object.fromEntries(Object.entries(fields).filter(([field]) => !WORDING.has(field)));
  const assets = assetsOf(document).map(([key, asset]) => [key, facts(asset)]);
  return { ...facts(document), properties: facts(document.properties ?? undefined), assets };
}

interface Judgement {
  open: Remark[];
  /** True if the document differs from the one that was checked by nothing but that check's own corrections, and wording. */
  isCurrent: boolean;
}

/** By the document that was judged, since every edit asks again of all those that it has left alone. */
const judgements = new WeakMap<Check, WeakMap<StacDocument, Judgement>>();

function judge(check: Check, position: number, now: StacDocument): Judgement {
  const then = check.documents[position]!;
  const remarks = check.remarks.get(position) ?? [];
  if (now === then) return { open: remarks, isCurrent: true };
  const known = judgements.get(check) ?? judgements.set(check, new WeakMap()).get(check)!;
  if (!known.has(now)) {
    const open = remarks.filter((remark) => !isSettled(remark, then, now));
    const corrections = remarks.filter((remark) => !open.includes(remark)).map(({ correction }) => correction!);
    const [expected, found] = [withCorrections(then, corrections), now].map((each) => checkedPart(check.kind, each));
    known.set(now, { open, isCurrent: isSame(expected, found) });
  }
  return known.get(now)!;
}

/** True if an audit has seen every document as it is, but for that audit's own fixes, and wording. */
export function isAudited(checks: Check[], documents: StacDocument[]): boolean {
  const audits = checks.filter(({ kind }) => kind === 'audit');
  return documents.every((now, position) =>
    audits.some((audit) => audit.documents[position] && judge(audit, position, now).isCurrent),
  );
}

type Aspect = (document: StacDocument) => unknown;

const identityOf: Aspect = ({ id, collection }) => [id, collection];

/** What a remark depends on in documents other than its own. */
function aspectFor({ code, field }: Remark): Aspect | undefined {
  return code === 'duplicate-id' ? identityOf : field?.startsWith('extent.') ? reachOf : undefined;
}

function hasChanged(check: Check, aspect: Aspect, documents: StacDocument[]): boolean {
  return documents.some((now, position) => {
    const then = check.documents[position];
    return then && then !== now && !isSame(aspect(then), aspect(now)) && !judge(check, position, now).isCurrent;
  });
}

function inDoubt(remark: Remark, kind: CheckKind): CatalogProblem {
  const [since, again] =
    kind === 'audit'
      ? ['audit', 'Audit']
      : kind === 'offline' || kind === 'online'
        ? ['check', 'Check']
        : ['update', 'Update'];
  return {
    ...remark,
    code: 'unchecked',
    severity: 'warning',
    cause: `Edited since the ${since}, which found: ${remark.cause}`,
    fix: `${remark.asset ? `In the asset ${remark.asset}. ` : ''}${again} again to see whether it still holds.`,
    correction: undefined,
    repeat: kind,
  };
}

/** `checks` are of one kind. A document takes its problems from the newest that describes it, or else from the newest. */
function standingOfKind(checks: Check[], documents: StacDocument[]): CatalogProblem[] {
  const changes = new Map(checks.map((check) => [check, new Map<Aspect, boolean>()]));
  const isUpset = (check: Check, aspect?: Aspect): boolean => {
    const known = changes.get(check)!;
    if (aspect && !known.has(aspect)) known.set(aspect, hasChanged(check, aspect, documents));
    return Boolean(aspect && known.get(aspect));
  };
  return [...new Set(checks.flatMap(({ remarks }) => [...remarks.keys()]))].flatMap((position) => {
    if (position === undefined) return checks[0].remarks.get(undefined) ?? [];
    const now = documents[position];
    const covering = checks.filter((check) => now && check.documents[position]);
    const check = covering.find((each) => judge(each, position, now).isCurrent) ?? covering.at(0);
    if (!check) return [];
    const { open, isCurrent } = judge(check, position, now);
    return open.map((remark) =>
      isCurrent && !isUpset(check, aspectFor(remark)) ? remark : inDoubt(remark, check.kind),
    );
  });
}

/** What the checks say of the documents as they are: less what has been fixed, and with doubt on what has been edited. */
export function standing(checks: Check[], documents: StacDocument[]): CatalogProblem[] {
  return [...Map.groupBy(checks, ({ kind }) => kind).values()].flatMap((ofKind) => standingOfKind(ofKind, documents));
}
