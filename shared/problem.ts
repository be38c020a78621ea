/** An error that the user can act on. Any other error that reaches them is a fault of ours. */
export class InputError extends Error {
  /** What to do about it, as a full sentence. */
  readonly fix: string;

  constructor(cause: string, fix: string) {
    super(cause);
    this.name = 'InputError';
    this.fix = fix;
  }
}

/** What was named is not there, as against there but closed or out of reach. */
export class Missing extends InputError {}

export const CHECK_THE_SOURCE = 'Check that its drive is connected, and that the path and the filters are right.';

/** A build has stopped since it would remove Items that may only seem to be gone. Pruning lets it go on. */
export class WouldRemove extends InputError {
  constructor(cause: string) {
    super(`${cause}, so nothing is removed`, `${CHECK_THE_SOURCE} If the files are gone for good, build with --prune.`);
  }
}

/** A file's coordinates would put it in a wrong place on Earth, so no Item of it may stand, not even an earlier one. */
export class Misplaced extends InputError {}

/** A file says nothing of where it lies. */
export class Unplaced extends InputError {}

/** Something that went wrong with one file, in a form that crosses threads and the network. */
export interface Problem {
  severity: 'error' | 'warning';
  file: string;
  cause: string;
  fix: string;
}

export type Advice = Pick<Problem, 'cause' | 'fix'>;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function adviceOf(error: unknown): Advice {
  const fix = error instanceof InputError ? error.fix : 'Try again, and report it if it persists.';
  return { cause: messageOf(error), fix };
}

export function failure(file: string, error: unknown): Problem {
  return { severity: 'error', file, ...adviceOf(error) };
}

export function warning(file: string, advice: Advice): Problem {
  return { severity: 'warning', file, ...advice };
}

/** An error that says “it”, with the name of the file that it is about. */
export function named(location: string, error: unknown): unknown {
  return error instanceof InputError && error.message.startsWith('it ')
    ? new InputError(`${location}: ${messageOf(error)}`, error.fix)
    : error;
}
