import { InputError } from './problem.ts';

/** What input may not exceed. docs/limits.md lists these for users. */
export const LIMITS = {
  /** A little under the longest string that V8 can hold. */
  documentBytes: 500e6,
  recipeBytes: 4e6,
  sidecarBytes: 64e6,
  /** Of a zip of vectors that is read as one file, unpacked. */
  archiveBytes: 4e9,
  /** Of any archive: its bytes unpacked for each of its own, its members, and the archives within each other. */
  archiveRatio: 500,
  archiveMembers: 500_000,
  archiveNesting: 3,
  /** Of all that is unpacked at one time. */
  scratchBytes: 20e9,
  encodedAnswerBytes: 4e9,
  nesting: 200,
  yamlAliases: 1000,
  rasterSide: 5e6,
  rasterPixels: 2e12,
  bands: 65_535,
  blockBytes: 1e9,
  densifiedVertices: 500_000,
  patternMs: 1000,
  patternResults: 1e6,
  expressionMs: 2000,
  expressionDepth: 300,
  /** Of a list or a text that an expression makes. */
  expressionLength: 1e6,
};

/** `subject` starts the sentence: a file's name, or “it”. */
export function assertSize(subject: string, bytes: number, limit: number): void {
  if (bytes > limit)
    throw new InputError(
      `${subject} is over the limit of ${limit / 1e6} MB`,
      'Check that it is the file you meant, or split it.',
      'over-limit',
    );
}

export const tooDeep = (): InputError =>
  new InputError(
    `it is nested deeper than the limit of ${LIMITS.nesting} levels`,
    'Check that it is the file you meant.',
    'over-limit',
  );

export function assertShallow(value: unknown, depth = 1): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > LIMITS.nesting) throw tooDeep();
  for (const each of Array.isArray(value) ? value : Object.values(value)) assertShallow(each, depth + 1);
}

export function assertNoEntities(subject: string, xml: string): void {
  if (xml.includes('<!ENTITY'))
    throw new InputError(
      `${subject} declares XML entities, of which the limit is none`,
      'Expand them, as xmllint --noent --dropdtd does.',
      'untrusted-input',
    );
}

/** How a user's regular expression is run. The engine gives one that has a time limit. */
export type Search = (pattern: RegExp, text: string) => RegExpExecArray | null;

export const plainSearch: Search = (pattern, text) => pattern.exec(text);
