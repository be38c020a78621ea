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
