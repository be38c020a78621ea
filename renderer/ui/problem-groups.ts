import { inPlainWords } from '../../shared/api/plain-words.ts';
import { count, sentence } from '../../shared/format.ts';
import type { Problem } from '../../shared/problem.ts';

/** Problems of one cause. */
export interface ProblemGroup {
  heading: string;
  problems: Problem[];
}

/** Causes that are worded in many ways, what has them, and how that is said of one and of several. */
const KINDS: [cause: RegExp, noun: string, one: string, several: string][] = [
  [/modification time is used/, 'file', 'has no date', 'have no date'],
  [/is not a date|is ambiguous: \d/, 'Item', 'has a date that cannot be read', 'have dates that cannot be read'],
  [/its Item is incomplete/, 'Item', 'lacks an asset', 'lack assets'],
  [/its name does not fit/, 'file', 'does not fit the pattern', 'do not fit the pattern'],
  [/would take the id/, 'Item', 'would share its id', 'would share their ids'],
  [/^it has no CRS/, 'file', 'has no CRS', 'have no CRS'],
  [/nothing ties its pixels/, 'file', 'has no place on Earth', 'have no place on Earth'],
  [/no valid pixels/, 'file', 'has no valid pixels', 'have no valid pixels'],
  [/damaged or cut short|^it is empty/, 'file', 'is empty or damaged', 'are empty or damaged'],
  [/table has no row/, 'Item', 'has no row in the table', 'have no row in the table'],
  [/not set$/, 'Item', 'lacks a value', 'lack values'],
];

export const causeOf = ({ cause }: Problem): string => sentence(inPlainWords(cause));

/** Errors first, and then the largest group. */
export function groupsOf(problems: Problem[]): ProblemGroup[] {
  const groups = new Map<string, Problem[]>();
  for (const problem of problems) {
    const kind = KINDS.findIndex(([cause]) => cause.test(problem.cause));
    const key = `${problem.severity} ${kind >= 0 ? kind : problem.cause.replace(/“.*?”|\S*[\\/]\S*|[\d.]+/g, '')}`;
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(problem);
  }
  return [...groups.values()]
    .sort((a, b) => a[0].severity.localeCompare(b[0].severity) || b.length - a.length)
    .map((own) => {
      const [, noun, one, several] = KINDS.find(([cause]) => cause.test(own[0].cause)) ?? [];
      const heading = noun
        ? `${count(own.length, noun)} ${own.length === 1 ? one : several}`
        : causeOf(own[0]).replace(/\.$/, own.length > 1 ? ` (${own.length.toLocaleString('en')} times)` : '');
      return { heading, problems: own };
    });
}
