import { causeInApp } from '../../shared/api/plain-words.ts';
import { count } from '../../shared/format.ts';
import type { Problem, ProblemCode } from '../../shared/problem.ts';

/** Problems of one cause, which have one cure. */
export interface ProblemGroup<P extends Problem = Problem> {
  key: string;
  heading: string;
  problems: P[];
}

/** What has a problem, and how that is said of one and of several. */
type Heading = [noun: string, one: string, several: string];

const UNREADABLE: Heading = ['file', 'is empty or damaged', 'are empty or damaged'];

/** A group whose code has no heading here is headed by the cause of its first problem. */
const HEADINGS: Partial<Record<ProblemCode, Heading>> = {
  'no-date': ['file', 'has no date', 'have no date'],
  'unknown-time-zone': ['folder', 'has photos with no time zone', 'have photos with no time zone'],
  'invalid-date': ['Item', 'has a date that cannot be read', 'have dates that cannot be read'],
  'incomplete-item': ['Item', 'lacks an asset', 'lack assets'],
  'name-unmatched': ['file', 'does not fit the pattern', 'do not fit the pattern'],
  'duplicate-id': ['Item', 'would share its id', 'would share their ids'],
  'no-crs': ['file', 'has no CRS', 'have no CRS'],
  'no-georeference': ['file', 'has no place on Earth', 'have no place on Earth'],
  'no-valid-pixels': ['file', 'has no valid pixels', 'have no valid pixels'],
  'empty-file': UNREADABLE,
  'damaged-file': UNREADABLE,
  'no-table-row': ['Item', 'has no row in the table', 'have no row in the table'],
  'value-not-found': ['Item', 'lacks a value', 'lack values'],
};

/** Codes whose fix names one Item's own asset or values, and so tells no groups apart. */
const FIX_VARIES: ProblemCode[] = ['differs-from-file', 'unchecked'];

function headingFor({ code, field }: Problem): Heading | undefined {
  // Validation names the field, and its documents already share their id, and may be Collections.
  return code === 'duplicate-id' && field ? undefined : HEADINGS[code];
}

function keyOf(problem: Problem): string {
  const { severity, code, setting = '', field = '', fix } = problem;
  const heading = headingFor(problem);
  if (heading) return JSON.stringify([severity, heading, setting.split('.', 2)]);
  // Fields that differ only by a number, like links[2].href and links[3].href, are one. A group shows one fix.
  return JSON.stringify([severity, code, setting, field.replace(/\d+/g, ''), FIX_VARIES.includes(code) ? '' : fix]);
}

function headingOf(problems: Problem[]): string {
  const [first] = problems;
  const heading = headingFor(first);
  if (heading) {
    const [noun, one, several] = heading;
    return `${count(problems.length, noun)} ${problems.length === 1 ? one : several}`;
  }
  const cause = causeInApp(first).replace(/\.$/, '');
  if (problems.length === 1) return cause;
  return problems.every((problem) => problem.cause === first.cause)
    ? `${cause} (${problems.length.toLocaleString('en')} times)`
    : `${cause} (and ${(problems.length - 1).toLocaleString('en')} like it)`;
}

/** Errors first, and then the largest group. */
export function groupsOf<P extends Problem>(problems: P[]): ProblemGroup<P>[] {
  const groups = new Map<string, P[]>();
  for (const problem of problems) {
    const key = keyOf(problem);
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(problem);
  }
  return [...groups]
    .sort(([, a], [, b]) => a[0].severity.localeCompare(b[0].severity) || b.length - a.length)
    .map(([key, members]) => ({ key, heading: headingOf(members), problems: members }));
}
