import type { Progress } from '../../../shared/api/messages.ts';
import { count, duration } from '../../../shared/format.ts';
import type { Problem } from '../../../shared/problem.ts';

/** Further warnings with the same cause are only counted. Errors are all shown. */
const WARNINGS_PER_CAUSE = 10;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\u001b[K';

/** Problems and progress, on stderr. The bar is drawn only on a terminal. */
export class Reporter {
  static isQuiet = false;
  errors = 0;
  private readonly warnings = new Map<string, number>();
  private readonly started = Date.now();
  private bar = '';

  readonly onProblem = ({ severity, file, cause, fix }: Problem): void => {
    if (severity === 'error') this.errors++;
    else if (Reporter.isQuiet) return;
    else if (this.warnings.set(cause, (this.warnings.get(cause) ?? 0) + 1).get(cause)! > WARNINGS_PER_CAUSE) return;
    this.say(`${severity}: ${file}: ${cause}${/[.?]$/.test(cause) ? '' : '.'} ${fix}`);
  };

  readonly onProgress = ({
    listed,
    isListed,
    done,
    failed,
  }: Pick<Progress, 'listed' | 'isListed' | 'done' | 'failed'>): void => {
    if (!process.stderr.isTTY) return;
    const filled = Math.round((BAR_WIDTH * done) / Math.max(1, listed));
    const rate = done / ((Date.now() - this.started) / 1000);
    const parts = [
      `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done}/${listed}${isListed ? '' : '+'}`,
      done > 0 && `${rate.toFixed(rate < 10 ? 1 : 0)}/s`,
      done > 0 && isListed && `${duration((listed - done) / rate)} left`,
      failed > 0 && `${failed} failed`,
    ];
    this.bar = parts
      .filter(Boolean)
      .join('  ')
      .slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(CLEAR_LINE + this.bar);
  };

  say(line: string): void {
    process.stderr.write(`${this.bar && CLEAR_LINE}${line}\n${this.bar}`);
  }

  /** A line of the result, on stdout, which may share the terminal with the bar. */
  print(line: string): void {
    if (this.bar) process.stderr.write(CLEAR_LINE);
    process.stdout.write(`${line}\n`);
  }

  /** Clears the bar, and sets exit code 1 if any input failed. */
  finish(): void {
    if (this.bar) process.stderr.write(CLEAR_LINE);
    this.bar = '';
    for (const [cause, times] of this.warnings) {
      if (times > WARNINGS_PER_CAUSE) this.say(`warning: ${count(times - WARNINGS_PER_CAUSE, 'more file')}: ${cause}.`);
    }
    if (this.errors > 0) process.exitCode = 1;
  }
}
