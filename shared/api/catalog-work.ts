import { count } from '../format.ts';
import type { Geometry } from '../geometry/geojson.ts';
import { type Problem, detailsOf, type ProblemCode } from '../problem.ts';
import type { Correction } from './corrections.ts';

/** Something that a document says, and that its files do not bear out. */
export interface Mismatch {
  code: ProblemCode;
  /** The id of the Item, or of the Collection. */
  item: string;
  asset?: string;
  field: string;
  stated: unknown;
  actual: unknown;
  /** Follows the field's name. */
  cause: string;
}

/** With no correction, the files do not show what the document should say. */
export type CorrectableMismatch = Mismatch & { correction?: Correction };

/** A problem of an opened catalog. Its document is known by its position, since two Collections may share an Item's id. */
export interface Remark extends Problem {
  /** Absent for a problem of no document on screen, such as a missing Item. */
  position?: number;
  correction?: Correction;
  /** The footprint that the files give, where the stated one is wrong. */
  truth?: Geometry;
}

/** An Item of an API. */
export type ItemAddress = [collection: string, id: string];

export interface Unchecked {
  code: ProblemCode;
  item: string;
  asset?: string;
  reason: string;
}

export interface AuditReport {
  /** How many were looked at, and how many there are. */
  items: number;
  total: number;
  findings: Mismatch[];
  unchecked: Unchecked[];
}

/** A change is `pending` if it was sent, and the API has neither confirmed nor refused it. */
export type PublishTally = Record<'created' | 'updated' | 'unchanged' | 'deleted' | 'failed' | 'pending', number>;

/** How long `publish` waits, by default, for an API to finish another of the changes that it has queued. */
export const QUEUE_WAIT_SECONDS = 30;

export interface PublishSummary {
  collections: PublishTally;
  items: PublishTally;
  /** Items that only the API has, and that were left there. */
  extra: number;
  /** How many errors were reported. With none, the API is confirmed to hold the catalog, unless this was a dry run. */
  errors: number;
  isDryRun: boolean;
  /** True if the user stopped the run. A change that was on its way then counts as pending. */
  isStopped?: boolean;
}

/** The lines of a streamed answer about an opened or exported catalog. */
export type CatalogEvent =
  { remarks: Remark[] } | { audited: AuditReport } | { wouldDelete: ItemAddress } | { published: PublishSummary };

const LONGEST_VALUE = 160;

function shown(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

const placeOf = ({ item, asset }: Unchecked | Mismatch): string => (asset ? `${item}, asset ${asset}` : item);

export const describeMismatch = (each: Mismatch): string =>
  `${placeOf(each)}: ${each.field} ${each.cause}. Stated: ${shown(each.stated)}. True: ${shown(each.actual)}.`;

export const describeUnchecked = (each: Unchecked): string => `${placeOf(each)}: unchecked: ${each.reason}.`;

export function describeAudit({ items, total, findings, unchecked }: AuditReport): string {
  const scope = items < total ? `${items.toLocaleString('en')} of ${count(total, 'Item')}` : count(items, 'Item');
  return `${scope}: ${count(findings.length, 'finding')}${unchecked.length > 0 ? `, ${unchecked.length} unchecked` : ''}.`;
}

/** What to do about a finding that has no correction. */
function adviceOn({ code, field }: Mismatch): string {
  if (code === 'dead-link') return 'Restore the file, or correct the href under JSON.';
  if (field === 'href') return 'Replace the file with a sound copy.';
  if (field === 'type') return 'Write the file’s media type under JSON, or replace the file.';
  return 'The files do not settle the true value, for the reason listed as unchecked. Mend that and audit again, or edit the field under JSON.';
}

/** What an audit found in the document at a position, as the app lists it. */
export function remarksOfAudit(position: number, findings: CorrectableMismatch[], unchecked: Unchecked[]): Remark[] {
  const within = (asset?: string): string => (asset ? `In the asset ${asset}. ` : '');
  return [
    ...findings.map((finding): Remark => {
      const { item, asset, field, cause, stated, actual, correction } = finding;
      const isFootprint = field === 'geometry';
      const values = isFootprint
        ? 'The map shows the true footprint beside it.'
        : `${within(asset)}Stated: ${shown(stated)}. True: ${shown(actual)}.`;
      return {
        ...detailsOf({ code: 'differs-from-file', item, asset, field }),
        severity: 'error',
        file: item,
        cause: `${field} ${cause}`,
        fix: correction ? values : `${values} ${adviceOn(finding)}`,
        position,
        correction,
        ...(isFootprint && { truth: actual as Geometry }),
      };
    }),
    ...unchecked.map(({ item, asset, reason }): Remark => ({
      ...detailsOf({ code: 'unchecked', item, asset }),
      severity: 'warning',
      file: item,
      cause: `unchecked: ${reason}`,
      fix: `${within(asset)}Audit it again when it can be read.`,
      position,
    })),
  ];
}

export function describePublishing(summary: PublishSummary): string[] {
  const { collections, items, extra, errors, isDryRun, isStopped } = summary;
  const line = (name: string, tally: PublishTally): string =>
    `${name}: ${Object.entries(tally)
      .filter(([outcome, times]) => !['deleted', 'pending'].includes(outcome) || times > 0)
      .map(([outcome, times]) => `${times} ${outcome}`)
      .join(', ')}.`;
  return [
    ...(isStopped ? [isDryRun ? 'Stopped, so these counts are of a part.' : 'Stopped. This much was sent:'] : []),
    line('Items', items),
    line('Collections', collections),
    ...(isStopped && !isDryRun
      ? [
          `${items.pending + collections.pending > 0 ? 'What is pending may have arrived. ' : ''}Publish again to send the rest.`,
        ]
      : []),
    ...(extra > 0
      ? [`The API also has ${count(extra, 'Item')} that the catalog lacks, which only pruning deletes.`]
      : []),
    ...(errors > 0 && !isDryRun
      ? [`Publishing is not complete: see the ${errors > 1 ? count(errors, 'error') : 'error'}.`]
      : []),
    ...(isDryRun ? ['This was a dry run, and nothing was changed.'] : []),
  ];
}
